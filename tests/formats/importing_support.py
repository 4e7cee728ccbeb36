"""Importing from text, and random models for the round trips."""

import random
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

from msgspec import UNSET

from a2thos_gui.formats.importing.options import ImportOptions
from a2thos_gui.formats.opening import read_model
from a2thos_gui.model.catalogue import Bundle, Catalogue, Level, Option, Tier
from a2thos_gui.model.graph import Gate, Node, model_of
from a2thos_gui.model.rules import check
from a2thos_gui.periods.frames import Frame
from tests.support import ROOT

SAMPLES = Path(__file__).parent / "samples"
EXAMPLES = ROOT / "resources" / "examples" / "imports"

AWKWARD_NAMES = [
    *("=1+1", "-a", "'=x", "@b", "<b>x</b>", "R&D", 'say "hi"', "a, b", "a; b", "a|b", "C:\\new\\", "x or y"),
    *(
        "Büro",
        "数据库",
        "web",
        "WEB",
        "007",
        "1.400",
        "none",
        "name",
        "A name of five words",
        "graph",
        "a-b",
        "a b",
        "a.b",
        "#1",
    ),
]


def written(folder, files):
    for name, content in files.items():
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return [folder / name for name in files]


def imported(folder, name, content, into=None, **options):
    return read_model(written(folder, {name: content}), ImportOptions(**options), into=into)


def needs(model):
    """Node id → its dependencies, for the nodes that have any."""
    return {node.id: sorted(node.depends_on) for node in model.nodes.values() if node.depends_on}


def without_doubts(model):
    return model.with_nodes(node.replace(doubts=()) for node in model.nodes.values()).replace(doubts=())


def warned(result, *words):
    return any(all(word in warning for word in words) for warning in result.warnings)


def random_model(seed, offers=True):
    """A small model with awkward names and every kind of gate, figure and offer."""
    chance = random.Random(seed)
    period = chance.choice(list(Frame))

    def figure(frame):
        return chance.choice([Fraction(chance.randint(9000, 10000), 10000), 1 - Fraction(600, frame.seconds)])

    def price():
        return Decimal(chance.choice(["0", "900", "1400", "1.400", "12.5", "0.125", "1234567.89"]))

    catalogues = {}
    for name in chance.sample(["unix", "=gold", "Büro 1"], chance.randint(0, 2) * offers):
        per = chance.choice([None, Frame.YEAR])
        levels = [
            Level(level, figure(per or period), (Tier(1, price()), Tier(1000, price())))
            for level in ("none", "99.9", "+")
        ]
        catalogues[name] = Catalogue(tuple(levels), chance.choice([None, "servers"]), per)
    nodes = []
    for name in chance.sample(AWKWARD_NAMES, chance.randint(1, 10)):
        below = tuple(node.id for node in chance.sample(nodes, min(len(nodes), chance.choice([0, 1, 2, 3, 4]))))
        gate = chance.choice(list(Gate)) if below else Gate.AND
        per = chance.choice([None, None, Frame.YEAR])
        node = Node(name, gate, chance.randint(1, len(below)) if gate is Gate.K_OF_N else None, below, per=per)
        node = node.replace(
            availability=chance.choice([None, *[figure(per or period)] * 5, *[UNSET] * 4 * bool(below)]),
            target=chance.choice([None, None, figure(period)]),
            note=chance.choice(["", "", '=see "wiki", page 2']),
        )
        if catalogues and chance.random() < 0.3:
            node = node.replace(catalogue=chance.choice(list(catalogues)), pinned="99.9", excluded=("none", "+"))
        elif offers and chance.random() < 0.3:
            node = node.replace(options=tuple(Option(it, figure(per or period), price()) for it in ("a", "-b")))
        nodes.append(node)
    covered = {node.id: Fraction("0.9995") for node in nodes if node.outsourced}
    model = model_of(
        nodes,
        name=chance.choice(["", 'The "big" study']),
        period=period,
        currency=chance.choice(["", "EUR"]) if offers else "",
        catalogues=catalogues,
        bundles=(Bundle("all in", price(), covered),) if covered else (),
        layout={node.id: (chance.randint(-900, 900) / 2, float(chance.randint(-900, 900))) for node in nodes[1:]},
    )
    check(model)
    return model
