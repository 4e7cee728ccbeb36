"""The full graphs of `terraform graph`, which hold the steps of Terraform's own evaluation beside the resources."""

import re
from collections import defaultdict

from a2thos_gui.formats.dot.grammar import Edge, Graph
from a2thos_gui.formats.importing.draft import Draft

_PREFIX = "[root] "
_STEP = re.compile(r" \([\w ,-]{1,40}\)$")
_INDEX = r'(?:\[(?:"[^"]*"|[^\]"])*+\])?'
_RESOURCE = re.compile(
    rf"(?:module\.[\w-]++{_INDEX}\.)*+(?:data\.|ephemeral\.)?"
    rf"(?!(?:var|local|output|provider|provisioner|module|meta|check)\.)[\w-]+\.[\w-]+(?:\.\d+)?{_INDEX}"
)
_ADDRESS = re.compile(rf"(?:module\.[\w-]++{_INDEX}\.)*+(?:data\.)?[a-z0-9]++_\w++\.[\w-]++{_INDEX}")

BUILD_ORDER = (
    "Terraform's arrows give the order in which things are built, so what they need at run time may be missing, "
    "such as the instances behind a load balancer; add it"
)


def lists_resources(graph: Graph) -> bool:
    """Whether it is the plain graph that Terraform gives since version 1.7, whose nodes are all resources."""
    addresses = sum(bool(_ADDRESS.fullmatch(name)) for name in graph.nodes)
    return 2 * addresses > len(graph.nodes) or (addresses > 0 and graph.attributes.get("rankdir") == "RL")


def is_terraform(graph: Graph) -> bool:
    return bool(graph.nodes) and all(name.startswith(_PREFIX) for name in graph.nodes)


def contracted(graph: Graph, draft: Draft) -> tuple[Graph, list[str]]:
    """The graph of the resources alone, and the names of the helper nodes that were left out.

    A breadth-first search from each resource passes through helpers and stops at resources, so one resource reaches
    another in the result exactly if it did before.
    """
    addresses = {name: _STEP.sub("", name.removeprefix(_PREFIX)) for name in graph.nodes}
    resources = {name: address for name, address in addresses.items() if _RESOURCE.fullmatch(address)}
    heads: dict[str, list[str]] = defaultdict(list)
    for edge in graph.edges:
        heads[edge.tail].append(edge.head)
    pairs: dict[tuple[str, str], None] = {}
    for name, address in resources.items():
        reached, queue = {name}, [name]
        for step in queue:
            draft.spend(len(heads[step]))
            for head in heads[step]:
                if head in resources:
                    pairs[address, resources[head]] = None
                elif head not in reached:
                    reached.add(head)
                    queue.append(head)
    edges = [Edge(tail, head, {}) for tail, head in pairs if tail != head]
    helpers = list(dict.fromkeys(address for name, address in addresses.items() if name not in resources))
    return Graph(graph.name, True, nodes={address: {} for address in resources.values()}, edges=edges), helpers
