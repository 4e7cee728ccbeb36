"""Reading model files as part of an import, to be merged like any other file."""

from collections.abc import Sequence

from msgspec import UNSET

from a2thos_gui.formats.files import decode_text, naming_file
from a2thos_gui.formats.importing.draft import Draft, Source
from a2thos_gui.formats.importing.fields import INPUT_COUNT
from a2thos_gui.formats.merge.rules import MODEL_RULES, MergeRule, given_fields
from a2thos_gui.formats.model_file.reader import loads
from a2thos_gui.model.graph import Model
from a2thos_gui.text.lists import counted


def load_source(source: Source, draft: Draft) -> Model:
    with naming_file(source.path):
        model = loads(decode_text(source.data))
    draft.report(source.path, f"A²THOS model, {counted(len(model.nodes), 'node')}")
    return model


def read(sources: Sequence[Source], draft: Draft) -> None:
    models = [load_source(source, draft) for source in sources]
    bases = {it.basis for it in (*models, draft.base) if it.nodes}
    for source, model in zip(sources, models, strict=True):
        draft.begin_account()
        with naming_file(source.path):
            draft.set_period(model.period)
        for node in model.nodes.values():
            fields = {
                name: value for name, value in given_fields(node).items() if name not in ("id", "depends_on", "gate")
            }
            if node.depends_on or node.unfinished:
                fields = {"gate": node.gate, "availability": UNSET, INPUT_COUNT: len(node.depends_on)} | fields
            if len(bases) > 1 and node.target is not None and node.id not in draft.base.nodes:
                fields["basis"] = model.basis_of(node.id)
            draft.describe(node.id, **fields)
        for node in model.nodes.values():
            for name in node.depends_on:
                draft.need(node.id, name)
        draft.catalogues |= model.catalogues
        draft.bundles |= {bundle.name: bundle for bundle in model.bundles}
        draft.layout |= model.layout
        draft.vouched_for.update(model.nodes)
        draft.adopt_groups(model.groups)
        for name, value in given_fields(model).items():
            if MODEL_RULES[name] in (MergeRule.UNION, MergeRule.ADD_UP):
                draft.settings[name] = draft.settings.get(name, ()) + value
            elif MODEL_RULES[name] is not MergeRule.SPECIAL:
                draft.settings[name] = value
