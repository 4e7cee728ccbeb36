"""Seeded small models of format version 2, as JSON that both the program and the brute force read."""

import json
import random

from a2thos_gui.formats import model_file
from tests.reference import contracts, oracle
from tests.support import MODELS

ANSWERS = json.loads((MODELS / "version-2" / "answers.json").read_text(encoding="utf-8"))
FIGURES = [0.9, 0.99, 0.995, 0.999, 0.9999]
FRAMES = ["day", "week", "month", "quarter", "year"]
WINDOWS = [["Sun 02:00-06:00"], ["Sat 22:00-03:00"], ["Sun 23:00-01:30"], ["Wed 12:00-13:00", "Sun 02:00-06:00"]]
HOURS = [["Mon-Fri 08:00-18:00"], ["Mon-Sat 06:00-23:00"], ["Sat-Sun 00:00-00:00"], ["Sun 02:00-04:00"]]


def known_model(name):
    return model_file.load(MODELS / "version-2" / f"{name}.a2thos")


def random_terms(rng):
    terms = {}
    if rng.random() < 0.5:
        terms["maintenance_windows"] = rng.choice(WINDOWS)
    if rng.random() < 0.2:
        terms["covered_hours"] = rng.choice(HOURS[:3])
    if rng.random() < 0.3:
        terms["maintenance_allowance"] = rng.choice([0.5, 4])
    if rng.random() < 0.15:
        terms["aligned"] = False
    return terms


def random_document(seed, parts=5, gates=4, design=False):
    """Parts with every kind of small print, shared freely. With `design`, also nodes left out and a common cause."""
    rng = random.Random(seed)
    frames = rng.sample(FRAMES, rng.choice([0, 0, 1, 2]))
    with_terms = rng.choice([0, 0.3, 0.7])

    def with_figure(node):
        node["availability"] = rng.choice(FIGURES) if rng.random() < 0.95 else None
        if frames and rng.random() < 0.5:
            node["per"] = rng.choice(frames)
        if rng.random() < with_terms:
            node["terms"] = random_terms(rng)
        return node

    nodes = [with_figure({"id": f"p{index}"}) for index in range(rng.randint(2, parts))]
    for index in range(gates):
        below = [node["id"] for node in rng.sample(nodes, min(len(nodes), rng.choice([1, 2, 2, 3, 3])))]
        node = {"id": f"g{index}", "gate": "k_of_n", "k": rng.randint(1, len(below)), "depends_on": below}
        if rng.random() < 0.3:
            node["service_hours"] = rng.choice(HOURS)
        nodes.append(with_figure(node) if index == 1 and rng.random() < 0.5 else node)
    nodes[-1]["target"] = 0.99
    failing = [node["id"] for node in nodes if "availability" in node]
    joint_slas = []
    for index in range(rng.choice([0, 1, 1, 2, 3])):
        members = rng.sample(failing, rng.randint(2, min(4, len(failing))))
        joint = {"name": f"j{index}", "parts": members, "needed": rng.randint(1, len(members))}
        joint["availability"] = rng.choice([0.999, 0.9999, 0.99999])
        joint_slas.append(joint | ({"per": rng.choice(frames)} if frames and rng.random() < 0.3 else {}))
    document = {"format": "a2thos", "version": 2, "period": rng.choice(["month"] * 5 + FRAMES), "nodes": nodes}
    if design:
        document["common_cause"] = rng.choice([0, 0.05, 0.5, 1])
        for node in rng.sample(nodes[:-1], rng.choice([0, 1, 1, 2])):
            node["left_out"] = True
    return document | {"joint_slas": joint_slas}


def both_readings(document):
    """The program's model, and the brute force's."""
    text = json.dumps(document)
    return model_file.loads(text), oracle.load(text)


def todays_design(exact_document):
    """The brute force's view of a document with nothing outsourced."""
    return contracts.Design(
        exact_document, {}, frozenset(n["id"] for n in exact_document["nodes"] if n.get("left_out"))
    )
