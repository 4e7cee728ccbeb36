"""Models too large for brute force. In some the sharing goes beyond pairs, so that bounds have to be learnt."""

from decimal import Decimal
from fractions import Fraction

from a2thos_gui.analysis.engine import analyse
from a2thos_gui.model.graph import Basis, Gate, Node, model_of
from tests.reference import estates
from tests.support import known_model, model_from, seeded_model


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


def web_platform(basis, downtime_cost=None):
    """Two regions, both optional."""
    model = known_model("web-platform").replace(basis=basis)
    regions = [model.nodes[name].replace(optional=True) for name in model.nodes["Regions"].depends_on]
    return model.with_nodes([*regions, model.nodes["Web shop"].replace(downtime_cost=downtime_cost)])


def instances(count, needed):
    """A service that is judged on its expected figure, and needs some of many optional machines."""
    machines = [Node(f"machine{number}", catalogue="VMs", optional=True) for number in range(count)]
    service = Node("service", Gate.K_OF_N, needed, tuple(it.id for it in machines), target=Fraction("0.99999"))
    return model_of([service, *machines], basis=Basis.EXPECTED, catalogues=known_model("web-platform").catalogues)


def large_model(family, size, seed):
    """For the web platform, `size` is the cost of an hour down."""
    if family.startswith("platform-"):
        return web_platform(Basis(family.removeprefix("platform-")), Decimal(size) if size else None)
    beyond_pairs = {"three-sites": three_sites, "bought-tangle": bought_tangle}
    return beyond_pairs[family](size, seed) if family in beyond_pairs else seeded_model(family, size, seed)
