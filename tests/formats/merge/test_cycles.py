import random
from fractions import Fraction
from itertools import combinations

import pytest

from a2thos_gui.analysis.engine import analyse
from a2thos_gui.errors import InputError
from a2thos_gui.formats.merge.cycles import find_cycles, merge_cycles
from a2thos_gui.model.graph import Gate, Node, model_of
from a2thos_gui.model.rules import check
from a2thos_gui.optimisation.queries.cheapest import optimise
from tests.formats.importing_support import imported, needs, warned

LIST = "name,depends on,availability,target\nshop,a,,90%\na,b,99%,95%\nb,a;power,98%,\npower,power,99.9%,\n"


def test_every_cycle_is_named(tmp_path):
    with pytest.raises(InputError) as refusal:
        imported(tmp_path, "g.dot", "digraph { a -> b -> a; b -> c -> d -> e -> c; e -> f -> e }")
    for words in ("2 cycles", "a → b → a", "c → d → e → c (with f)", "--merge-cycles"):
        assert words in str(refusal.value)


def guarantees(model):
    return {name: it.guaranteed for name, it in analyse(model, model.nodes, expected=False).nodes.items()}


def test_each_member_of_a_merged_cycle_keeps_its_target_and_shows_its_true_guarantee(tmp_path):
    result = imported(tmp_path, "list.csv", LIST, merge_cycles=True)
    assert needs(result.model) == {
        "shop": ["a"],
        "a": ["a + b"],
        "b": ["a + b"],
        "a + b": ["a itself", "b itself"],
        "b itself": ["power"],
    }
    assert {guarantees(result.model)[name] for name in ("shop", "a", "b", "a + b")} == {Fraction("0.969")}
    assert result.model.services == ("shop", "a")
    assert warned(result, "a → b → a")
    assert warned(result, "on itself", '"power"')


def test_a_fresh_export_with_the_same_cycle_changes_nothing(tmp_path):
    study = imported(tmp_path, "list.csv", LIST, merge_cycles=True).model
    assert imported(tmp_path, "list.csv", LIST, into=study, merge_cycles=True).model == study


def test_new_figures_and_a_grown_cycle_reach_every_member(tmp_path):
    study = imported(tmp_path, "list.csv", LIST, merge_cycles=True).model
    study = imported(tmp_path, "new.csv", "name,sla\nb,90%\n", into=study, replace_figures=True).model
    assert guarantees(study)["a"] == guarantees(study)["b"] == Fraction("0.889")
    grown = "name,depends on,sla\na,b,99%\nb,a;power;c,90%\nc,a,97%\n"
    study = imported(tmp_path, "grown.csv", grown, into=study, merge_cycles=True).model
    assert {guarantees(study)[name] for name in "abc"} == {Fraction("0.859")}
    assert imported(tmp_path, "grown.csv", grown, into=study).model == study


def test_a_members_offers_stay_with_its_figure(tmp_path):
    tables = (
        "name,depends on,target\na,b,98%\nb,a,\n\nnode,option,availability,price\na,x,99%,5\nb,y,99%,7\n\n"
        "bundle,price,node,availability\nboth,9,a,99%\nboth,9,b,99%\n"
    )
    study = imported(tmp_path, "m.csv", tables, merge_cycles=True).model
    assert optimise(study).cost == 9
    assert imported(tmp_path, "m.csv", tables, into=study).model == study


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
        own_part = {name: f"{name} itself" for group in groups for name in group}
        for failed in (it for size in range(4) for it in combinations(names, size)):
            seen = merged.down_with(own_part.get(name, name) for name in failed) & set(names)
            truth = down_in_spite_of_cycles(model, failed)
            assert seen == truth if len(gates) == 1 else seen >= truth, seed
