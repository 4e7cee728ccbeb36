import copy
import json
import math
import re
from fractions import Fraction

import pytest

from a2thos_gui.errors import InputError
from a2thos_gui.estimates.figures import own_figures
from a2thos_gui.formats import model_file
from a2thos_gui.model.estimate import KINDS
from a2thos_gui.resources import resource_path
from tests.estimates.samples import SAMPLES
from tests.support import model_from


def model_with(estimate):
    return model_from({"nodes": [{"id": "part", "estimate": estimate}]})


def changed(kind, path, value):
    estimate = entry = copy.deepcopy(SAMPLES[kind])
    for key in path[:-1]:
        entry = entry[key]
    entry[path[-1]] = value
    return estimate


def number_paths(data, path=()):
    if isinstance(data, dict | list):
        for key, value in data.items() if isinstance(data, dict) else enumerate(data):
            yield from number_paths(value, (*path, key))
    elif type(data) in (int, float):
        yield path


def test_the_samples_cover_every_kind():
    assert set(SAMPLES) == {kind.__struct_config__.tag for kind in KINDS}


@pytest.mark.parametrize("kind", SAMPLES)
def test_an_estimate_is_saved_as_it_was_read(kind):
    model = model_with(SAMPLES[kind])
    assert json.loads(model_file.dumps(model))["nodes"][0]["estimate"] == SAMPLES[kind]
    assert Fraction(1, 2) < own_figures(model)["part"].availability < 1


@pytest.mark.parametrize("kind", SAMPLES)
def test_no_number_may_be_negative_infinite_or_nan(kind):
    for path in number_paths(SAMPLES[kind]):
        for value in (math.nan, math.inf, -math.inf, -1, 1e300, 10**400):
            with pytest.raises(InputError, match='node "part", estimate'):
                model_with(changed(kind, path, value))


@pytest.mark.parametrize("kind", SAMPLES)
def test_extreme_numbers_give_a_figure_or_a_message(kind):
    for path in number_paths(SAMPLES[kind]):
        for value in (0, 1, 1e-300, 1e-15, 1e15):
            try:
                figure = own_figures(model_with(changed(kind, path, value)))["part"].availability
            except InputError as error:
                assert error.place.startswith('node "part"')
            else:
                assert 0 <= figure <= 1


@pytest.mark.parametrize(
    ("kind", "path", "value", "message"),
    [
        ("repairable", ["mttf_hours"], 0, "mean time to failure: 0 is out of range"),
        ("repairable", ["mtbf_hours"], 5, 'unknown key "mtbf_hours"'),
        ("history", ["periods"], [], "it has no periods"),
        ("host", ["replicas"], 0, "replicas: 0 is out of range"),
        ("markov_chain", ["transitions", 0, "to"], "dwon", 'unknown state "dwon"; did you mean "down"'),
        ("markov_chain", ["transitions", 0, "to"], "up", "leads back to its own state"),
        ("markov_chain", ["states", 1, "name"], "up", 'duplicate state "up"'),
        ("petri_net", ["transitions", 0, "weight"], 1, 'either a "rate_per_hour"'),
        ("petri_net", ["transitions", 0, "priority"], 2, "only an immediate transition has a priority"),
        ("petri_net", ["transitions", 1, "servers"], 2, "only a timed transition has servers"),
        ("petri_net", ["transitions", 0, "inputs"], [], "no input place"),
        ("petri_net", ["transitions", 0, "outputs"], [{"place": "failed"}] * 2, "listed twice"),
        ("petri_net", ["up_when"], [[]], "needs a condition"),
        ("petri_net", ["up_when", 0, 0], {"places": ["failed"]}, "the least or the most"),
        ("petri_net", ["up_when", 0, 0, "at_most"], 0, "no count is at least 2 and at most 0"),
        ("recovery", ["levels", 0, "last_share"], 0.5, "more than 100%"),
        ("recovery", ["levels", 0, "next_per_hour"], 1, "keep one or the other"),
        ("recovery", ["levels", 0], {"name": "a", "minutes": 1}, '"recover_share"'),
        ("recovery", ["levels", 1], {"name": "a", "recover_per_hour": 0}, "never end"),
        ("recovery", ["levels", 2, "recover_share"], 0.9, "the last level always recovers"),
        ("practices", ["practices", 2, "weight"], 0.1, 'either a "weight" or survey "answers"'),
        ("practices", ["practices", 0, "weight"], 28.1, "from 0 to 1"),
        ("practices", ["today"], "0.998%", "less than 1%"),
    ],
)
def test_bad_inputs_are_named(kind, path, value, message):
    with pytest.raises(InputError, match=message):
        model_with(changed(kind, path, value))


def test_the_manual_shows_a_working_estimate_of_each_kind_and_names_every_key():
    page = resource_path("docs", "estimates.md").read_text(encoding="utf-8")
    shown = [json.loads(block) for block in re.findall(r"```json\n(.*?)```", page, re.DOTALL)]
    assert {estimate["kind"] for estimate in shown} == set(SAMPLES)
    for estimate in shown:
        assert own_figures(model_with(estimate))["part"].availability > Fraction("0.99")
    for key in set(re.findall(r'"(\w+)": ', json.dumps(list(SAMPLES.values())))):
        assert f'"{key}"' in page or f"`{key}`" in page
