"""Seeded models whose sharing goes beyond pairs, so that the optimiser has to learn its bounds."""

from fractions import Fraction

from a2thos_gui.analysis.engine import analyse
from tests.reference import estates
from tests.support import model_from, seeded_model


def three_sites(size, seed):
    """`sourced`, with any one of three members keeping a cluster up where two were needed."""
    document = estates.model("sourced", size, seed)
    for node in document["nodes"]:
        if node.pop("k", None):
            node["gate"] = "or"
    return _targets_between(model_from(document))


def bought_tangle(size, seed):
    """`tangle`, with the option tables of `series` on its parts."""
    document = estates.model("tangle", size, seed)
    for node, bought in zip(document["nodes"][:size], estates.model("series", size, seed)["nodes"], strict=False):
        del node["availability"]
        node["options"] = bought["options"]
    return _targets_between(model_from(document))


def _targets_between(model):
    """Each target halfway between what the lowest levels give and what flawless suppliers would."""
    flawless = model.with_nodes(it.replace(availability=Fraction(1)) for it in model.nodes.values() if it.outsourced)
    lowest, highest = (analyse(each, expected=False).nodes for each in (model, flawless))
    return model.with_nodes(
        model.nodes[name].replace(target=(lowest[name].guaranteed + highest[name].guaranteed) / 2) for name in lowest
    )


def large_model(family, size, seed):
    beyond_pairs = {"three-sites": three_sites, "bought-tangle": bought_tangle}
    return beyond_pairs[family](size, seed) if family in beyond_pairs else seeded_model(family, size, seed)
