"""The edits that must keep every reference to a node whole. Each returns a new model."""

import re
from collections.abc import Container, Iterable, Mapping
from typing import TypeVar

from a2thos_gui.errors import InputError, node_place
from a2thos_gui.model.graph import SCENARIO_NODE_TABLES, Model, Scenario
from a2thos_gui.model.scenarios import offers_of, with_scenario_offers, without_stale_pins
from a2thos_gui.model.terms import JointSla

T = TypeVar("T")


def fresh_name(wanted: str, taken: Container[str]) -> str:
    """`wanted` if it is free, or else the next free name that counts on from it: Srv1 → Srv2, web → web 2."""
    if wanted not in taken:
        return wanted
    numbered = re.fullmatch(r"(.*?)(\d{1,9})", wanted, re.DOTALL)
    stem, digits = numbered.groups() if numbered else (f"{wanted} ", "1")
    number = int(digits) + 1
    while (name := f"{stem}{number:0{len(digits)}d}") in taken:
        number += 1
    return name


def rename_node(model: Model, old: str, new: str) -> Model:
    if new != old and new in model.nodes:
        raise InputError(f'another node is already called "{new}"', node_place(old))
    return _remap(model, {old: new})


def delete_nodes(model: Model, node_ids: Iterable[str]) -> Model:
    """Remove nodes and every mention of them. A k-of-n node keeps its k, so it never promises more for the loss."""
    return without_stale_offers(_remap(model, dict.fromkeys(node_ids)))


def without_stale_offers(model: Model) -> Model:
    """Drop whatever refers to a level, catalogue or bundle that is no longer on offer; for use after editing those."""
    bundles = []
    for bundle in model.bundles:
        covered = {name: figure for name, figure in bundle.availability.items() if model.nodes[name].outsourced}
        if covered:
            bundles.append(bundle.replace(availability=covered))
    model = model.replace(bundles=tuple(bundles))
    return model.replace(
        nodes={node_id: without_stale_pins(model, node) for node_id, node in model.nodes.items()},
        scenarios=tuple(_without_stale_choices(model, scenario) for scenario in model.scenarios),
    )


def _without_stale_choices(model: Model, scenario: Scenario) -> Scenario:
    catalogues = {name: catalogue for name, catalogue in scenario.catalogues.items() if name in model.catalogues}
    varied = with_scenario_offers(model, scenario)
    choices = {
        node_id: name for node_id, name in scenario.choices.items() if name in offers_of(varied, varied.nodes[node_id])
    }
    return scenario.replace(catalogues=catalogues, choices=choices)


def _remap(model: Model, new_ids: Mapping[str, str | None]) -> Model:
    """Give nodes new ids everywhere; None removes one."""

    def ids(old_ids: Iterable[str]) -> tuple[str, ...]:
        return tuple(new for old in old_ids if (new := new_ids.get(old, old)) is not None)

    def keys(table: Mapping[str, T]) -> dict[str, T]:
        return {new: value for old, value in table.items() if (new := new_ids.get(old, old)) is not None}

    def joints(joint_slas: Iterable[JointSla]) -> tuple[JointSla, ...]:
        # A joint SLA lapses with any of its parts: kept for the others, it would promise more than was signed.
        return tuple(it.replace(parts=ids(it.parts)) for it in joint_slas if len(ids(it.parts)) == len(it.parts))

    nodes = {
        node_id: node
        if node_id == node.id and new_ids.keys().isdisjoint(node.depends_on)
        else node.replace(id=node_id, depends_on=ids(node.depends_on))
        for node_id, node in keys(model.nodes).items()
    }
    return model.replace(
        nodes=nodes,
        layout=keys(model.layout),
        bundles=tuple(bundle.replace(availability=keys(bundle.availability)) for bundle in model.bundles),
        joint_slas=joints(model.joint_slas),
        groups=tuple(group.replace(nodes=ids(group.nodes)) for group in model.groups),
        scenarios=tuple(
            it.replace(
                joint_slas=it.joint_slas and joints(it.joint_slas),
                **{table: keys(getattr(it, table)) for table in SCENARIO_NODE_TABLES},
            )
            for it in model.scenarios
        ),
        functions=tuple(function.with_new_ids(new_ids) for function in model.functions),
    )
