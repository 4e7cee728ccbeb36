"""Replaying a year's log on estate 1000, file reading included, beside a plain count of every minute."""

import random
import resource
import sys
import tempfile
import time
from collections import Counter
from datetime import UTC, datetime
from pathlib import Path

from a2thos_gui.formats.outage_logs.reader import read_logs
from a2thos_gui.model.outages import LoggedOutage, OutageLog
from a2thos_gui.periods.frames import Frame
from a2thos_gui.replaying.engine import replay
from tests.benchmarks.analysis import apart, load_engine
from tests.replaying.by_the_minute import count_minutes
from tests.support import seeded_model

START, END = (int(datetime(year, 1, 1, tzinfo=UTC).timestamp()) for year in (2023, 2024))
WEEK = START + 86400, START + 8 * 86400
"""From the year's first Monday."""
SPELLINGS = {"ISO": "%Y-%m-%dT%H:%M:%SZ", "AM/PM": "%m/%d/%Y %I:%M %p"}


def outages_of(model, count):
    rng, parts = random.Random(1), [node.id for node in model.nodes.values() if not node.virtual]
    starts = sorted(rng.randrange(START, END - 3600, 60) for _ in range(count))
    return [LoggedOutage(rng.choice(parts), start, start + 60 * rng.randint(1, 30)) for start in starts]


def measure(count, spelling):
    load_engine()
    model = seeded_model("estate", 1000)
    with tempfile.TemporaryDirectory() as folder:
        lines = (
            ",".join([it.name, *(datetime.fromtimestamp(at, UTC).strftime(spelling) for at in (it.start, it.end))])
            for it in outages_of(model, count)
        )
        (path := Path(folder, "log.csv")).write_text("\n".join(["part,start,end", *lines]))
        began = time.process_time()
        log = read_logs([path], model)
        read = time.process_time()
        replay(model, log)
    seconds = read - began, time.process_time() - began
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> (20 if sys.platform == "darwin" else 10)
    return seconds, megabytes


def plain_count(count):
    """Of one week, since it keeps every state that it meets, and a year's would not fit. It checks the engine."""
    model = seeded_model("estate", 1000).replace(period=Frame.WEEK)
    outages = tuple(it for it in outages_of(model, count) if it.start < WEEK[1])
    began = time.process_time()
    down = count_minutes(model, outages, *WEEK)[0]
    seconds = time.process_time() - began
    week = replay(model, OutageLog(outages)).periods[1]
    assert down == Counter({(name, week.dates.start): it.down_minutes for name, it in week.nodes.items()})
    return seconds


def main(argv):
    print(
        "| outages | dates | target | processor time | of that, reading | peak memory | plain count, one week of 52 |"
    )
    print("| --- | --- | --- | --- | --- | --- | --- |")
    for count, name in [(25_000, "ISO"), (50_000, "ISO"), (100_000, "ISO"), (100_000, "AM/PM")]:
        (reading, seconds), megabytes = apart(measure, count, SPELLINGS[name])
        target, baseline = "10 s, 1 GB" if count == 100_000 else "", ""
        if (count, name) == (100_000, "ISO"):
            baseline = f"{apart(plain_count, count):.1f} s"
        print(
            f"| {count:,} | {name} | {target} | {seconds:.1f} s | {reading:.1f} s | {megabytes} MB | {baseline} |",
            flush=True,
        )


if __name__ == "__main__":
    main(sys.argv[1:])
