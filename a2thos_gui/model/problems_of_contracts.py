"""Where the small print, or a node that is left out, works against a design. Each check gives (node id, message).

Sets of services and of parts are bits of an integer, so that each check takes one pass over the graph.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import cache, reduce
from itertools import islice
from operator import and_, or_

from a2thos_gui.model.figures import levels_of, terms_under, todays_terms
from a2thos_gui.model.graph import Model
from a2thos_gui.model.terms import NO_TERMS, Terms
from a2thos_gui.periods.hours import ALWAYS, NEVER, Hours, time_slots
from a2thos_gui.text.hours import short_hours
from a2thos_gui.text.lists import listed, quoted

Findings = Iterator[tuple[str, str]]
_MOST_NAMED = 3


def terms_in_force(model: Model) -> dict[str, Terms]:
    """Today's terms, for the parts in use that have any."""
    catalogues = {name for name, it in model.catalogues.items() if it.terms or any(level.terms for level in it.levels)}
    return {
        node.id: terms
        for node in model.nodes.values()
        if node.terms or node.catalogue in catalogues or (node.options and any(it.terms for it in node.options))
        if node.id in model.in_use and not node.virtual and (terms := todays_terms(model, node)) is not NO_TERMS
    }


class Demand:
    """Which services need each node in use, and so in which hours it is needed."""

    def __init__(self, model: Model) -> None:
        self.services = [service for service in model.services if service in model.in_use]
        self._needed_by = needed_by = dict.fromkeys(model.in_use, 0)
        self._with_hours: dict[Hours, int] = {}
        for number, service in enumerate(self.services):
            needed_by[service], hours = 1 << number, model.nodes[service].hours
            self._with_hours[hours] = self._with_hours.get(hours, 0) | 1 << number
        for node_id in reversed(model.bottom_up):
            if node_id in needed_by:
                for dependency in filter(needed_by.__contains__, model.nodes[node_id].depends_on):
                    needed_by[dependency] |= needed_by[node_id]
        self._running_in = cache(lambda hours: sum(bits for its, bits in self._with_hours.items() if its & hours))

    def of(self, node_id: str, hours: Hours) -> int:
        """The services that need the node in some of these hours."""
        return self._needed_by[node_id] & self._running_in(hours)


def uncovered_parts(terms: Mapping[str, Terms], demand: Demand) -> Findings:
    """The parts that some service needs in hours that their SLA does not cover."""
    hours_text = cache(short_hours)
    for part, its_terms in terms.items():
        if its_terms.covered_hours and (exposed := demand.of(part, ALWAYS ^ its_terms.covered)):
            names = _names(exposed, demand.services)
            who = "it is needed" if names == part else f"{names} need{'s' * (exposed.bit_count() == 1)} it"
            yield part, f"Its SLA covers only {hours_text(its_terms.covered)}, but {who} in other hours too."


def shared_windows(model: Model, terms: Mapping[str, Terms], demand: Demand) -> Findings:
    """The gates with two spares in maintenance at once in service hours, other than through a part that all need."""
    parts = [part for part, it in terms.items() if it.maintenance_windows]
    if not parts:
        return
    # For each node that windows alone can take down: when, and the parts whose windows have a hand in it.
    down = {part: terms[part].windows for part in parts}
    causes = {part: 1 << number for number, part in enumerate(parts)}
    windows_of = cache(lambda bits: reduce(or_, (terms[it].windows for it in _members(bits, parts)), NEVER))
    hours_text = cache(short_hours)
    for node in map(model.nodes.__getitem__, model.bottom_up):
        if not (closing := [it for it in node.depends_on if it in down]) or node.id not in model.in_use:
            continue
        spares = sum(it in model.in_use for it in node.depends_on) - node.needed
        windows = [down[it] for it in closing]
        if gate_down := _at_least(spares + 1, windows):
            down[node.id] = down.get(node.id, NEVER) | gate_down
            causes[node.id] = reduce(or_, (causes[it] for it in closing), causes.get(node.id, 0))
        if spares < 1 or not (overlap := _at_least(2, windows)):
            continue
        overlap &= ~windows_of(reduce(and_, (causes[it] for it in closing)))
        if demand.of(node.id, overlap):
            sharing = [it for it in closing if down[it] & overlap]
            who, behind = listed(sharing), _members(reduce(or_, (causes[it] for it in sharing)), parts)
            owners = [it for it in behind if terms[it].windows & overlap]
            where = "" if set(owners) <= set(sharing) else f" It is in the terms of {listed(owners)}."
            effect = "it is down then" if gate_down & overlap else "it has fewer to spare then"
            yield node.id, f"{who} share a maintenance window, {hours_text(overlap)}, so {effect}.{where}"


def idle_terms(model: Model) -> Findings:
    """The nodes whose own terms are in force neither today nor under anything that they could buy."""
    bundled = {node_id for bundle in model.bundles for node_id in bundle.availability}
    for node in model.nodes.values():
        if node.terms is None or node.terms == NO_TERMS:
            continue
        if node.virtual:
            yield node.id, "It has no figure of its own, so its terms do nothing. Give them to the parts that it needs."
        elif node.outsourced and node.id not in bundled and todays_terms(model, node) != node.terms:
            possible = (terms_under(model, node, level) for level in levels_of(model, node))
            if node.terms not in possible:
                yield node.id, "Its own terms do nothing, since those of its price list come first at every level."


def lapsed_joint_slas(model: Model) -> Findings:
    """One whose parts are all left out is missed by nobody."""
    for joint in model.joint_slas:
        if model.in_use.isdisjoint(joint.parts):
            continue
        for part in joint.parts:
            if part not in model.in_use or model.nodes[part].unfinished:
                why = "unfinished" if part in model.in_use else "left out"
                yield part, f"It is {why}, so the joint SLA {quoted(joint.name)} has lapsed and promises nothing."
                break


def stranded_services(model: Model) -> Findings:
    """The services that are always down because they, or nodes that they need, are left out."""
    if not model.left_out:
        return
    absent = sorted(model.left_out)
    wanting = {node_id: 1 << number for number, node_id in enumerate(absent)}
    for node in map(model.nodes.__getitem__, model.bottom_up):
        lacking = [wanting[it] for it in node.depends_on if it in wanting]
        if not node.left_out and len(node.depends_on) - len(lacking) < node.needed:
            wanting[node.id] = reduce(or_, lacking)
    for service in model.services:
        if service not in model.left_out:
            if bits := wanting.get(service):
                verb = "is" if bits.bit_count() == 1 else "are"
                yield service, f"It is always down for want of {_names(bits, absent)}, which {verb} left out."
        elif model.nodes[service].declared_service:
            yield service, "It is left out, so it is always down."


def _at_least(count: int, windows: Sequence[Hours]) -> Hours:
    """The hours that lie in at least `count` of the windows."""
    if count > len(windows):
        return NEVER
    if count <= 1 or count == len(windows):
        return reduce(or_ if count <= 1 else and_, windows)
    alike = Counter(windows)
    slots = time_slots(reduce(or_, alike), alike)
    return sum(slot for slot in slots if sum(many for window, many in alike.items() if window & slot) >= count)


def _members(bits: int, names: Sequence[str]) -> Iterator[str]:
    while bits:
        yield names[(bits & -bits).bit_length() - 1]
        bits &= bits - 1


def _names(bits: int, names: Sequence[str]) -> str:
    shown = list(islice(_members(bits, names), _MOST_NAMED))
    more = bits.bit_count() - len(shown)
    return listed([*shown, f"{more:,} more"] if more else shown)
