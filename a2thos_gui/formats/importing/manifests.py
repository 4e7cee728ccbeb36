"""Handing each YAML document to the reader of its format."""

from collections.abc import Sequence
from pathlib import Path

from a2thos_gui.errors import InputError
from a2thos_gui.formats.backstage import reader as backstage
from a2thos_gui.formats.compose import reader as compose
from a2thos_gui.formats.files import naming_file
from a2thos_gui.formats.importing.draft import Draft, Source
from a2thos_gui.formats.importing.yaml_documents import YamlMapping, read_documents


def read(sources: Sequence[Source], draft: Draft) -> None:
    projects: list[tuple[Path, YamlMapping]] = []
    entities: list[tuple[Path, YamlMapping]] = []
    for source in sources:
        with naming_file(source.path):
            documents = read_documents(draft.text_of(source), draft.control)
            unrecognised, before = [], len(projects) + len(entities)
            for document in documents:
                # Backstage's API answers with a list of entities, bare or under "items".
                inside = document.get("items", document) if isinstance(document, YamlMapping) else document
                for block in inside if isinstance(inside, list) else [document]:
                    draft.spend(1)
                    if isinstance(block, YamlMapping) and compose.is_project(block):
                        projects.append((source.path, block))
                    elif isinstance(block, YamlMapping) and backstage.is_entity(block):
                        entities.append((source.path, block))
                    else:
                        unrecognised.append(block.place if isinstance(block, YamlMapping) else "plain text")
            if len(projects) + len(entities) == before and len(sources) == 1:
                cause = 'it is neither a Compose file, with "services", nor a Backstage catalogue'
                if any(isinstance(it, YamlMapping) and "apiVersion" in it for it in documents):
                    cause += "; Kubernetes manifests do not say what needs what, so list that in a table"
                raise InputError(cause)
        draft.leave_out(source.path, "what is neither Compose nor Backstage", unrecognised, quote=False, doubt=True)
    compose.read(projects, draft)
    backstage.read(entities, draft)
