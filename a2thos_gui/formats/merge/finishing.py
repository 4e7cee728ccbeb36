"""From a draft to a checked model."""

from msgspec import UNSET

from a2thos_gui.errors import CycleError, InputError, node_place
from a2thos_gui.formats.importing.draft import Draft
from a2thos_gui.formats.importing.fields import INPUT_COUNT
from a2thos_gui.formats.importing.options import Imported
from a2thos_gui.formats.merge.cycles import describe_cycle, find_cycles, follow_merged_cycles, merge_cycles
from a2thos_gui.formats.merge.doubts import with_doubts
from a2thos_gui.formats.merge.layout import with_room_for_groups
from a2thos_gui.formats.merge.merging import REGROUPED, Merge, alternatives_name
from a2thos_gui.model.edits.references import fresh_name
from a2thos_gui.model.graph import Gate, Model
from a2thos_gui.model.rules import check
from a2thos_gui.text.lists import counted


def finish(draft: Draft) -> Imported:
    """Merge the draft into its base model, refuse or merge its cycles, and check the result. Raises `InputError`."""
    _separate_accounts(draft)
    _check_gates(draft)
    self_dependent = [node_id for node_id, needs in draft.needs.items() if node_id in needs]
    for node_id in self_dependent:
        del draft.needs[node_id][node_id]
    draft.warn_of(None, "skipped the dependency of a node on itself", self_dependent)
    follow_merged_cycles(draft)

    merge = Merge(draft)
    model, cycles = _without_cycles(merge.model, draft)
    model, doubts = with_doubts(model, draft)
    check(model)
    model = with_room_for_groups(model, draft)
    touched = [node for node in model.nodes.values() if node.id in draft.stated or node.id not in draft.base.nodes]
    unfinished = [node.id for node in touched if node.unfinished]
    draft.warn_of(None, "these need more dependencies than they have, so they promise nothing", unfinished)
    unknown = [node.id for node in touched if node.availability is None]
    if unknown:
        what = f"no figure is known for {counted(len(unknown), 'part')}, and a part with no figure promises nothing"
        draft.warn_of(None, what, unknown)
    return Imported(
        model,
        (*draft.warnings, *doubts),
        tuple(draft.read),
        cycles,
        tuple(draft.relation_types.values()),
        draft.reversible,
        len(merge.differing),
        len(merge.unlisted),
        doubts,
    )


def merged_cycle_warning(cycle: str) -> str:
    return f'the cycle {cycle} is merged into one node that needs them all; their figures move to "… itself"'


def _separate_accounts(draft: Draft) -> None:
    """Where one file gives a node alternatives and another gives it needs, those must not become alternatives too."""
    regrouped = []
    for node_id, account in list(draft.gate_accounts.items()):
        stated, needs = draft.stated[node_id], draft.needs.get(node_id, {})
        alternatives = {name: accounts for name, accounts in needs.items() if accounts & account}
        if stated["gate"] is not Gate.AND and 0 < len(alternatives) < len(needs):
            name = fresh_name(alternatives_name(node_id), draft.stated)
            draft.add(
                name,
                availability=UNSET,
                **{key: stated.pop(key) for key in ("gate", "k", INPUT_COUNT) if key in stated},
            )
            draft.needs[name] = alternatives
            draft.needs[node_id] = {name: account} | {it: needs[it] for it in needs if it not in alternatives}
            stated["gate"] = Gate.AND
            regrouped.append(node_id)
    draft.warn_of(None, REGROUPED, regrouped)


def _check_gates(draft: Draft) -> None:
    """Refuse a k-of-n gate whose numbers do not fit its dependencies, since some have probably been missed."""
    for node_id, stated in draft.stated.items():
        written = stated.pop(INPUT_COUNT, None)
        if "k" not in stated or (node_id not in draft.needs and node_id in draft.base.nodes):
            continue
        k, count = stated["k"], len(draft.needs.get(node_id, ()))
        # "3 of 2" with two dependencies is how an export writes a gate that is still being drawn.
        if written not in (None, count) or (written is None and k > count):
            has = counted(count, "dependency", "dependencies")
            raise InputError(f"it needs {k} of {written or 'its dependencies'}, but has {has}", node_place(node_id))


def _without_cycles(model: Model, draft: Draft) -> tuple[Model, tuple[str, ...]]:
    try:
        _ = model.bottom_up
    except CycleError:
        groups = find_cycles(model)
    else:
        return model, ()
    cycles = tuple(describe_cycle(model, group) for group in groups)
    if not draft.options.merge_cycles:
        named = "".join(f"\n  {cycle}" for cycle in cycles)
        raise InputError(
            f"the dependencies form {counted(len(cycles), 'cycle')}:{named}\n"
            "Use --merge-cycles to merge each cycle's nodes into one that needs them all."
        )
    draft.warnings += map(merged_cycle_warning, cycles)
    return merge_cycles(model, groups), cycles
