import csv
import random
from datetime import UTC, date, datetime
from fractions import Fraction
from zoneinfo import ZoneInfo

import pytest

from a2thos_gui.analysis.engine import analyse
from a2thos_gui.errors import InputError
from a2thos_gui.formats import model_file
from a2thos_gui.model.graph import Gate, Node, model_of
from a2thos_gui.model.outages import LoggedOutage, OutageLog
from a2thos_gui.model.terms import HourCount, Terms
from a2thos_gui.replaying.engine import replay
from a2thos_gui.replaying.result import BreachKind
from tests.analysis.samples import part
from tests.contract_samples import both_readings, known_model, random_document
from tests.replaying.by_the_minute import count_minutes
from tests.support import public_file


def moment(text, zone=UTC):
    return int(datetime.fromisoformat(text).replace(tzinfo=zone).timestamp())


def log_of(*rows):
    """Rows of a name, a start in UTC and minutes, or None for an outage that is still open."""
    return OutageLog(
        tuple(LoggedOutage(name, moment(at), None if n is None else moment(at) + int(60 * n)) for name, at, n in rows)
    )


def test_a_real_log_gives_the_known_figures():
    with public_file("outages", "github.csv").open(encoding="utf-8") as file:
        rows = [LoggedOutage(it["component"], moment(it["start"]), moment(it["end"])) for it in csv.DictReader(file)]
    model = model_file.load(public_file("outages", "github.a2thos"))
    result = replay(model, OutageLog(tuple(rows)), ["release", "either", "Actions", "Pages"])
    assert (len(result.periods), result.periods[0].dates.start) == (51, date(2022, 5, 1))
    for name, total, worst in [("release", 8544, 1387), ("either", 3878, 1020), ("Actions", 7520, 1341)]:
        minutes = [period.nodes[name].down_minutes for period in result.periods]
        assert (sum(minutes), max(minutes), minutes[-1]) == (total, worst, worst)
    assert [sum(it.nodes[name].met is False for it in result.periods) for name in ("release", "either")] == [17, 16]
    assert [sum(it.name == name for it in result.breaches) for name in ("Actions", "Pages")] == [27, 17]
    assert result.common_cause["release"].share == 0
    assert result.common_cause["either"].share == pytest.approx(0.9113, abs=5e-5)
    assert 0.85 < result.overall_common_cause < 0.9113
    assert result.below_guarantee and all(it.breaches for it in result.below_guarantee)


def short_frames(document, period):
    """The document with time frames of a week at most, so that a count of minutes is quick."""
    for holder in (*document["nodes"], *document["joint_slas"]):
        if holder.get("per") not in (None, "day"):
            holder["per"] = "week"
    return both_readings(document | {"period": period})[0]


@pytest.mark.parametrize("seed", range(12))
def test_a_count_of_every_minute_agrees_across_a_change_of_the_clocks(seed):
    rng = random.Random(seed)
    name, first, after = rng.choice(
        [
            ("Europe/Amsterdam", "2024-03-25", "2024-04-08"),
            ("Europe/Amsterdam", "2024-10-21", "2024-11-04"),
            ("America/Santiago", "2024-09-02", "2024-09-16"),
            ("Australia/Lord_Howe", "2024-04-01", "2024-04-15"),
        ]
    )
    model = short_frames(random_document(seed, design=seed % 3 == 0), rng.choice(["day", "week"]))
    model = model.replace(time_zone=name).with_nodes(model.nodes[it].replace(target=Fraction(1)) for it in ("g1", "g2"))
    start, end = moment(first, ZoneInfo(name)), moment(after, ZoneInfo(name))
    parts = [node.id for node in model.nodes.values() if not node.virtual and node.id in model.in_use]
    starts = [
        start + 60 * rng.choice([rng.randrange(19_000), rng.randrange(8500, 8900)]) for _ in range(25 * bool(parts))
    ]
    outages = [LoggedOutage(rng.choice(parts), it, it + 60 * rng.choice([0, 2, 15, 100, 900])) for it in starts]
    last_day = date.fromordinal(date.fromisoformat(after).toordinal() - 1)
    result = replay(model, OutageLog(tuple(outages)), first_day=date.fromisoformat(first), last_day=last_day)

    down, counted, broken = count_minutes(model, outages, start, end)
    assert sum(period.clocks_change for period in result.periods) == 1
    for index, period in enumerate(result.periods):
        for node_id, it in period.nodes.items():
            key = node_id, period.dates.start
            assert (it.down_seconds, it.counted_seconds) == (60 * down[key], 60 * counted[key])
            timeline = result.timeline(node_id, index)
            assert sum(outage.end - outage.start for outage in timeline) == it.down_seconds
            assert all(node_id in model.down_with(outage.down) for outage in timeline)
    assert {(it.name, it.dates.start) for it in result.breaches if it.kind is BreachKind.SLA} == broken


def check_kept_slas_keep_the_guarantee(seed):
    """Outages pile up in one period, and each is cut short until it breaks no SLA. Returns how near the log came."""
    rng = random.Random(seed)
    model = both_readings(random_document(seed))[0]
    parts = [node.id for node in model.nodes.values() if not node.virtual]
    dates = analyse(model, expected=False).nodes["g3"].worst_period
    day = dates.start if dates else date(2024, 2, 5)
    start, outages = moment(day.isoformat()), []
    for _ in range(14):
        at, seconds = start + 3600 * rng.choice([rng.randrange(24), rng.randrange(168), 142, 146]), 4 * 3600
        together = rng.sample(parts, rng.randint(1, min(3, len(parts))))
        while seconds > 20:
            more = [*outages, *(LoggedOutage(name, at, at + seconds) for name in together)]
            result = replay(model, OutageLog(tuple(more)), [], first_day=day)
            if not result.breaches:
                outages = more
                break
            seconds //= 4
    result = replay(model, OutageLog(tuple(outages)), model.nodes, first_day=day, last_day=day)
    assert not result.breaches and not result.below_guarantee
    achieved = [(it.achieved, result.promised[name].guaranteed) for name, it in result.periods[0].nodes.items()]
    assert all(got is None or got >= guaranteed for got, guaranteed in achieved)
    return any(got is not None and got < 1 for got, _ in achieved)


def test_no_service_falls_below_its_guarantee_while_every_sla_is_kept():
    assert sum(map(check_kept_slas_keep_the_guarantee, range(12))) > 6


def test_a_joint_sla_is_to_blame_where_no_part_is():
    model = known_model("two-zones")
    vm1, vm2 = model.joint_slas[0].parts
    log = log_of((vm1, "2024-04-02 10:00", 60), (vm2, "2024-04-02 10:30", 60))
    result = replay(model, log)
    [breach], [fall] = result.breaches, result.below_guarantee
    assert (breach.kind, breach.achieved, fall.node_id) == (BreachKind.JOINT_SLA, 1 - Fraction(30, 43200), "machines")
    assert fall.breaches == (breach,) and not result.all_met
    for hours, broken in ((Fraction(1, 2), False), (Fraction(1, 4), True)):
        allowed = model.with_nodes([model.nodes[vm1].replace(terms=Terms(maintenance_allowance=HourCount(hours)))])
        assert bool(replay(allowed, log).breaches) is broken


def test_overlap_counts_once_and_an_open_outage_runs_to_the_end_of_the_log():
    model = model_of([part("db", "0.999", log_names=("DB-01",)), part("web"), Node("shop", depends_on=("db", "web"))])
    log = log_of(
        ("DB", "2024-01-31 23:00", 90),
        ("db-01", "2024-01-31 23:30", 20),
        ("db", "2024-02-10 10:00", None),
        ("printer", "2024-02-10 11:00", 60),
    )
    result = replay(model, log)
    assert [period.nodes["shop"].down_minutes for period in result.periods] == [60, 30 + 120]
    assert result.unmatched == {"printer": 1} and [it.end for it in result.still_open] == [moment("2024-02-10 12:00")]
    assert (result.parts["db"].outage_count, result.parts["db"].measured) == (2, 1 - Fraction(210, 60 * 1440))
    assert result.parts["web"].measured is None and result.common_cause["shop"].share is None


def test_a_figure_that_is_used_to_the_second_is_kept():
    model = model_of([part("db", "0.999", target=Fraction("0.999"))])
    kept, broken = (replay(model, log_of(("db", "2024-04-02", Fraction(it, 60)))) for it in (2592, 2593))
    assert kept.all_met and not kept.breaches and not broken.all_met
    (breach,) = broken.breaches
    assert (breach.down_seconds, (breach.promised - breach.achieved) * breach.covered_seconds) == (2593, 1)


def test_a_billing_month_may_have_split_the_downtime():
    model = known_model("billing-month")
    assert [replay(model, log_of(("host", "2024-04-02", it))).breaches[0].certain for it in (60, 90)] == [False, True]


def test_an_outage_of_a_virtual_node_counts_and_is_named():
    result = replay(known_model("february"), log_of(("shop", "2024-02-02", 1000)))
    assert [it.kind for it in result.below_guarantee[0].breaches] == [BreachKind.VIRTUAL]


def test_an_outage_that_ends_at_midnight_adds_no_period():
    assert len(replay(model_of([part("db")]), log_of(("db", "2024-01-31 23:00", 60))).periods) == 1


@pytest.mark.parametrize(
    ("zone", "name", "options", "message"),
    [
        ("", "printer", {}, 'no outage of any part of this model; it names "printer"'),
        ("Europe/Amsterdm", "db", {}, 'unknown time zone "Europe/Amsterdm"; did you mean "Europe/Amsterdam"?'),
        ("", "db", {"first_day": date(2025, 1, 1)}, "starts on 2025-01-01, after its end on 2024-01-05"),
        ("", "db", {"first_day": date(1, 1, 1)}, "must lie within the years"),
    ],
)
def test_what_cannot_be_replayed_gets_a_message(zone, name, options, message):
    with pytest.raises(InputError) as raised:
        replay(model_of([part("db")], time_zone=zone), log_of((name, "2024-01-05", 5)), **options)
    assert message in str(raised.value)


def test_parts_in_series_do_not_cancel_the_common_cause_of_spares():
    nodes = [Node("all", depends_on=("a", "b", "c")), Node("any", Gate.OR, depends_on=("a", "b"))]
    model = model_of([*nodes, *(Node(name, availability=Fraction("0.99")) for name in "abc")])
    result = replay(model, log_of(*((name, "2024-01-05 10:00", 60) for name in "abc")))
    assert result.common_cause["all"].share == 0 and result.overall_common_cause == pytest.approx(1, abs=0.01)
    start = moment("2024-01-05 10:00")
    assert (result.down_throughout(start, start + 3600), result.down_throughout(start, start + 3601)) == ([*"abc"], [])


def test_a_part_whose_spare_was_up_is_not_blamed():
    nodes = [Node("top", depends_on=("db", "pair")), Node("pair", Gate.OR, depends_on=("a", "b"))]
    model = model_of([*nodes, *(Node(name, availability=Fraction("0.999")) for name in ("a", "b", "db"))])
    result = replay(model, log_of(("db", "2024-01-05 10:00", 200), ("a", "2024-01-05 10:30", 100)))
    assert {it.name for it in result.breaches} == {"a", "db"}
    assert [it.name for it in result.below_guarantee[0].breaches] == ["db"]
    assert [it.down for it in result.timeline("top", 0)] == [("db",)]
