"""Spares the solver the mirror images that come of like instances."""

from collections import defaultdict
from collections.abc import Container
from itertools import pairwise

from a2thos_gui.optimisation.cp_sat.formulation import Formulation


def order_like_nodes(form: Formulation, asked: Container[str]) -> None:
    """Among nodes that can swap places without any effect, let the earlier ones take the later offers.

    Every choice has a mirror image that keeps this order, with the same price and the same figures for `asked`.
    """
    offers, model = form.offers, form.offers.model
    bundled = {name for bundle in offers.bundles for name in bundle.availability}
    joined: dict[str, list[str]] = defaultdict(list)
    for leaf, joint in offers.joint_slas.items():
        for part in joint.parts:
            joined[part].append(leaf)
    alike: dict[object, list[str]] = defaultdict(list)
    for name, picks in offers.picks.items():
        node = model.nodes[name]
        if picks and name not in bundled and name not in asked and not node.declared_service:
            place = frozenset(model.dependants[name]), frozenset(node.depends_on), node.needed, tuple(joined[name])
            alike[place, node.optional, node.catalogue, node.options, *picks, *offers.figures[name]].append(name)
    for earlier, later in (pair for names in alike.values() for pair in pairwise(names)):
        count = len(offers.picks[earlier])
        for least in range(count):
            ours, theirs = (list(form.takes[name].values())[least:] for name in (earlier, later))
            form.cp.add(sum(ours) >= sum(theirs))
