"""What can take a service down alone: one part, or one group such as a site."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import islice

from a2thos_gui.model.figures import OwnFigure
from a2thos_gui.model.graph import Model
from a2thos_gui.model.groups import GroupTree
from a2thos_gui.reporting.figures import groups_by_node
from a2thos_gui.reporting.table import NONE, Cell, Column, ColumnKind, Table, count_cell, share_cell
from a2thos_gui.text.lists import counted, listed

MOST_GROUPS = 100
"""Each costs a pass over the model."""

SinglePoints = Mapping[str, Sequence[str]]
"""Service → the parts that take it down alone."""


def single_points_table(model: Model, points: SinglePoints, figures: Mapping[str, OwnFigure]) -> Table:
    """The parts that take down the most services first, and among those the least available."""
    services_of, groups = _services_of(points), groups_by_node(model)
    rows = [
        (
            Cell(part),
            NONE if figures[part].missing else share_cell(figures[part].availability),
            Cell(listed(services_of[part], 6)),
            groups.get(part, NONE),
        )
        for part in _ranked(services_of, figures)
    ]
    columns = (Column("Part"), Column("Own figure", ColumnKind.SHARE), Column("Takes down"), Column("Group"))
    return Table("Single points of failure", columns, rows).without_empty("Group")


def single_points_sentence(model: Model, points: SinglePoints, figures: Mapping[str, OwnFigure]) -> str:
    """It says so if some services were not reached."""
    services_of = _services_of(points)
    whom = next(iter(points)) if len(points) == 1 else "a service"
    if parts := _ranked(services_of, figures):
        sentence = f"{counted(len(parts), 'part')} can take {whom} down alone: {listed(parts, 6)}."
    else:
        sentence = f"No single part can take {whom} down." if points else ""
    if unknown := [it for it in running_services(model) if it not in points]:
        sentence += f" The single points of failure of {listed(unknown)} were not worked out."
    return sentence.strip()


def running_services(model: Model) -> list[str]:
    """The services that are up while no part fails."""
    down = model.down_with(())
    return [node_id for node_id in model.services if node_id not in down]


def groups_table(model: Model) -> Table:
    """For each of the first `MOST_GROUPS` groups, the services that go down if all the nodes in it do."""
    tree, running, rows = GroupTree(model.groups), running_services(model), []
    for name in islice(tree.top_down, MOST_GROUPS):
        if members := [node_id for node_id in tree.members(name) if node_id in model.in_use]:
            down = model.down_with(members)
            fallen = [node_id for node_id in running if node_id in down]
            rows.append((Cell(name), count_cell(len(members)), Cell(listed(fallen, 6) or "no service")))
    columns = (Column("Group"), Column("Nodes in use", ColumnKind.NUMBER), Column("Goes down with the whole group"))
    return Table("Groups", columns, rows)


def _services_of(points: SinglePoints) -> dict[str, list[str]]:
    services_of = defaultdict(list)
    for service, parts in points.items():
        for part in parts:
            services_of[part].append(service)
    return services_of


def _ranked(services_of: Mapping[str, Sequence[str]], figures: Mapping[str, OwnFigure]) -> list[str]:
    return sorted(services_of, key=lambda part: (-len(services_of[part]), figures[part].availability, part))
