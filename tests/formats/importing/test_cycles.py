import random
from fractions import Fraction
from itertools import combinations

import pytest

from a2thos_gui.analysis.engine import analyse
from a2thos_gui.formats.importing.cycles import find_cycles, merge_cycles
from a2thos_gui.model.errors import InputError
from a2thos_gui.model.graph import Gate, Node, model_of
from a2thos_gui.model.rules import check
from tests.formats.importing_support import imported, needs, warned

LIST = "name,depends on,availability,target\nshop,a,,90%\na,b,99%,95%\nb,a;power,98%,\npower,power,99.9%,\n"


def test_every_cycle_is_named(tmp_path):
    with pytest.raises(InputError) as refusal:
        imported(tmp_path, "g.dot", "digraph { a -> b -> a; b -> c -> d -> e -> c; e -> f -> e }")
    for words in ("2 cycles", "a → b → a", "c → d → e → c (with f)", "--merge-cycles"):
        assert words in str(refusal.value)


def test_a_merged_cycle_needs_all_its_members_and_takes_their_targets(tmp_path):
    result = imported(tmp_path, "list.csv", LIST, merge_cycles=True)
    assert needs(result.model) == {"shop": ["a + b"], "a + b": ["a", "b"], "b": ["power"]}
    guarantees = {name: it.guaranteed for name, it in analyse(result.model, expected=False).nodes.items()}
    assert guarantees == {"shop": Fraction("0.969"), "a + b": Fraction("0.969")}
    assert warned(result, "a → b → a")
    assert warned(result, "on itself", '"power"')


def test_a_fresh_export_with_the_same_cycle_changes_nothing(tmp_path):
    study = imported(tmp_path, "list.csv", LIST, merge_cycles=True).model
    assert imported(tmp_path, "list.csv", LIST, into=study, merge_cycles=True).model == study


def down_in_spite_of_cycles(model, failed):
    down = set(failed)
    while (
        fresh := {it.id for it in model.nodes.values() if sum(name not in down for name in it.depends_on) < it.needed}
        - down
    ):
        down |= fresh
    return down


@pytest.mark.parametrize("gates", [[Gate.AND], list(Gate)])
def test_merging_never_hides_an_outage_and_is_exact_where_all_is_needed(gates):
    names = "abcdef"
    for seed in range(150):
        chance, nodes = random.Random(seed), []
        for name in names:
            below = tuple(chance.sample(sorted(set(names) - {name}), chance.randint(0, 3)))
            gate = chance.choice(gates) if below else Gate.AND
            k = chance.randint(1, len(below)) if gate is Gate.K_OF_N else None
            nodes.append(Node(name, gate, k, below, Fraction("0.9")))
        model = model_of(nodes)
        groups = find_cycles(model)
        merged = merge_cycles(model, groups)
        check(merged)
        stand_in = {name: merged.dependants[name][0] for group in groups for name in group}
        for failed in (it for size in range(4) for it in combinations(names, size)):
            down = merged.down_with(failed)
            seen = {name for name in names if stand_in.get(name, name) in down}
            truth = down_in_spite_of_cycles(model, failed)
            assert seen == truth if len(gates) == 1 else seen >= truth, seed
