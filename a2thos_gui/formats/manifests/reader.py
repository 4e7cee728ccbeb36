"""Handing each YAML document to the reader of its format."""

from collections.abc import Sequence
from pathlib import Path

from a2thos_gui.formats.files import naming_file
from a2thos_gui.formats.importing.draft import Draft, Source
from a2thos_gui.formats.manifests import backstage, compose
from a2thos_gui.formats.manifests.yaml_documents import Block, read_documents
from a2thos_gui.model.errors import InputError


def read(sources: Sequence[Source], draft: Draft) -> None:
    projects: list[tuple[Path, Block]] = []
    entities: list[tuple[Path, Block]] = []
    for source in sources:
        with naming_file(source.path):
            documents = read_documents(draft.text_of(source), draft.control)
            strangers, before = [], len(projects) + len(entities)
            for document in documents:
                # Backstage's API answers with a list of entities, bare or under "items".
                inside = document.get("items", document) if isinstance(document, Block) else document
                for block in inside if isinstance(inside, list) else [document]:
                    draft.spend(1)
                    if isinstance(block, Block) and compose.is_project(block):
                        projects.append((source.path, block))
                    elif isinstance(block, Block) and backstage.is_entity(block):
                        entities.append((source.path, block))
                    else:
                        strangers.append(block.place if isinstance(block, Block) else "plain text")
            if len(projects) + len(entities) == before and len(sources) == 1:
                raise InputError('it is neither a Compose file, with "services", nor a Backstage catalogue')
        draft.warn_of(source.path, "skipped what is neither Compose nor Backstage", strangers, quote=False)
    compose.read(projects, draft)
    backstage.read(entities, draft)
