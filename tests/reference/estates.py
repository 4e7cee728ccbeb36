"""Write a seeded synthetic model to standard output: estates.py FAMILY SIZE [SEED].

estate  SIZE nodes or a few more: sites, hosts, clusters, applications and services that share them
sourced the same, with every host bought from a catalogue and targets that force a real choice
series  SIZE outsourced parts, half in series and half in overlapping redundant pairs, one target
tangle  SIZE parts under random AND/OR/k-of-n gates with heavy sharing, the hard case for the LP

In format version 2:
contracted  an estate with a maintenance window at each site, joint SLAs on the firewalls, and service hours
designed    a sourced estate in which the spares are optional, with expected targets and a cost of downtime
"""

import json
import random
import sys
from decimal import Decimal

Node = dict[str, object]
FIGURES = [0.999, 0.9995, 0.9998, 0.9999, 0.99995]
LEVELS = [("bronze", 0.998), ("silver", 0.9995), ("gold", 0.9999)]


def catalogue(base: int) -> dict[str, object]:
    levels = []
    for (name, availability), factor in zip(LEVELS, (100, 135, 190), strict=True):
        price = base * factor // 100
        tiers = [{"from": 1, "price": price}, {"from": 6, "price": price * 9 // 10}]
        levels.append({"name": name, "availability": availability, "prices": tiers})
    return {"levels": levels}


def estate(size: int, rng: random.Random) -> list[Node]:
    nodes: list[Node] = []

    def add(prefix: str, needs: list[str], gate: str = "and", fails: bool = True, **more: object) -> str:
        node: Node = {"id": f"{prefix}{len(nodes)}", "gate": gate, "depends_on": needs, **more}
        if fails:
            node["availability"] = rng.choice(FIGURES)
        nodes.append(node)
        return str(node["id"])

    networks = []
    for _ in range(3):
        site = add("site", [])
        firewalls = [add("firewall", [site]) for _ in range(2)]
        networks.append(add("network", firewalls, "or"))
    hosts = [[add("host", [net]) for _ in range(max(2, size // 15))] for net in networks]

    def cluster(prefix: str) -> str:
        sites = rng.sample(hosts, rng.choice([1, 2, 2, 2, 3]))
        members = [add(prefix, [rng.choice(site)]) for site in sites]
        if len(members) == 3:
            return add("quorum", members, "k_of_n", fails=False, k=2)
        return add("pair", members, "or", fails=False) if len(members) == 2 else members[0]

    platform = [cluster("platform") for _ in range(3)]
    databases: list[str] = []
    apps: list[str] = []
    while len(nodes) < size:
        if len(databases) * 2 <= len(apps):
            databases.append(cluster("db"))
        needs = [cluster("instance"), rng.choice(databases), rng.choice(platform)]
        if apps and rng.random() < 0.5:
            needs.append(rng.choice(apps))
        apps.append(add("app", needs))
        used = {apps[-1], *rng.sample(apps, min(len(apps), rng.randint(0, 2)))}
        add("service", sorted(used), fails=False, target=0.995)
    return nodes


def safe_downtime(nodes: list[Node], level: float) -> dict[str, Decimal]:
    """Downtime that no node exceeds with every outsourced part at `level`; counts shared parts twice."""
    down: dict[str, Decimal] = {}
    for node in nodes:
        own = 1 - Decimal(str(level if "catalogue" in node else node.get("availability", 1)))
        below = [down[name] for name in node.get("depends_on", [])]
        if node.get("gate") == "or":
            own += min(below)
        elif node.get("gate") == "k_of_n":
            own += sum(sorted(below)[: node["k"]])
        else:
            own += sum(below)
        down[node["id"]] = own
    return down


def path_downtime(nodes: list[Node], top: str, level: float) -> Decimal:
    """Downtime of one set of parts that keeps `top` up, each counted once: a target that can be met."""
    by_id = {node["id"]: node for node in nodes}
    rank = safe_downtime(nodes, level)
    seen, stack = set(), [top]
    while stack:
        if (name := stack.pop()) not in seen:
            seen.add(name)
            node = by_id[name]
            below = sorted(node.get("depends_on", []), key=rank.__getitem__)
            stack += below[: {"or": 1, "k_of_n": node.get("k")}.get(node.get("gate"), len(below))]
    figures = (level if "catalogue" in by_id[name] else by_id[name].get("availability", 1) for name in seen)
    return sum(1 - Decimal(str(figure)) for figure in figures)


def sourced(size: int, rng: random.Random) -> list[Node]:
    nodes = estate(size, rng)
    for node in nodes:
        if node["id"].startswith("host"):
            del node["availability"]
            node["catalogue"] = rng.choice(["windows", "unix"])
    for node in nodes:
        if "target" in node:
            node["target"] = float(1 - path_downtime(nodes, node["id"], rng.choice([0.9985, 0.999, 0.9995])))
    return nodes


def series(size: int, rng: random.Random) -> list[Node]:
    nodes: list[Node] = []
    for i in range(size):
        price, options = rng.randint(500, 1500), []
        for name, downtime in (("bronze", (300, 500)), ("silver", (100, 250)), ("gold", (10, 80))):
            options.append({"name": name, "availability": round(1 - rng.randint(*downtime) / 1e6, 6), "price": price})
            price += rng.randint(100, 700)
        nodes.append({"id": f"part{i}", "options": options})
    parts = [node["id"] for node in nodes]
    alone, shared = parts[: size // 2], parts[size // 2 :]
    pairs = [{"id": f"pair{i}", "gate": "or", "depends_on": rng.sample(shared, 2)} for i in range(len(shared))]
    needs = alone + [pair["id"] for pair in pairs]
    return [*nodes, *pairs, {"id": "service", "depends_on": needs, "target": round(1 - size * 130e-6, 6)}]


def tangle(size: int, rng: random.Random) -> list[Node]:
    nodes: list[Node] = [{"id": f"part{i}", "availability": 1 - rng.randint(1, 40) / 10000} for i in range(size)]
    for node in nodes:
        node["availability"] = round(node["availability"], 4)
    layer = [node["id"] for node in nodes]
    while len(layer) > 3:
        gates: list[Node] = []
        for _ in range(len(layer) * 3 // 5):
            gate = rng.choice(["and", "and", "or", "or", "k_of_n"])
            needs = rng.sample(layer, 3 if gate == "k_of_n" else rng.randint(2, 3))
            gates.append({"id": f"gate{len(nodes) + len(gates)}", "gate": gate, "depends_on": needs})
            if gate == "k_of_n":
                gates[-1]["k"] = 2
        nodes += gates
        layer = [gate["id"] for gate in gates]
    return [*nodes, {"id": "service", "depends_on": layer, "target": 0.95}]


def contracted(size: int, rng: random.Random) -> list[Node]:
    nodes = estate(size, rng)
    networks = [node["id"] for node in nodes if node["id"].startswith("network")]
    windows = dict(zip(networks, ("Sat 22:00-23:00", "Sun 02:00-04:00", "Sun 03:00-05:00"), strict=True))
    for node in nodes:
        if node["id"].startswith("host"):
            node["terms"] = {"maintenance_windows": [windows[node["depends_on"][0]]]}
        elif node["id"].startswith("app") and rng.random() < 0.3:
            node["terms"] = {"maintenance_allowance": 0.5}
        elif "target" in node and rng.random() < 0.4:
            node["service_hours"] = [rng.choice(["Mon-Fri 08:00-18:00", "Mon-Sat 06:00-23:00"])]
    return nodes


def designed(size: int, rng: random.Random) -> list[Node]:
    nodes = sourced(size, rng)
    by_id = {node["id"]: node for node in nodes}
    for node in nodes:
        if node["id"].startswith(("pair", "quorum")):
            by_id[node["depends_on"][-1]]["optional"] = True
        elif "target" in node:
            node["basis"] = "expected"
            if rng.random() < 0.3:
                node["downtime_cost"] = rng.choice([50, 200, 1000])
    return nodes


def model(family: str, size: int, seed: int = 1) -> dict[str, object]:
    build = {it.__name__: it for it in (estate, sourced, series, tangle, contracted, designed)}[family]
    nodes = build(size, random.Random(seed))
    document = {"format": "a2thos", "version": 1, "name": f"{family} {size}, seed {seed}", "period": "month"}
    if family in ("sourced", "designed"):
        document["catalogues"] = {"windows": catalogue(1000), "unix": catalogue(900)}
    if family == "designed":
        document |= {"version": 2, "common_cause": 0.05}
    if family == "contracted":
        pairs = [node for node in nodes if node["id"].startswith("network")]
        joint = [{"name": it["id"], "parts": it["depends_on"], "needed": 1, "availability": 0.99999} for it in pairs]
        document |= {"version": 2, "joint_slas": joint}
    return document | {"nodes": nodes}


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    json.dump(model(sys.argv[1], *map(int, sys.argv[2:4])), sys.stdout, indent=1)
