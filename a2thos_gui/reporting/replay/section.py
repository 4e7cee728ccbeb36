"""The report's sections on what happened, and its tables for a spreadsheet."""

from collections.abc import Iterator
from dataclasses import replace

from a2thos_gui.model.graph import Model
from a2thos_gui.replaying.result import Replay
from a2thos_gui.reporting.document import Block, Bullets, Heading, Paragraph, within_limit
from a2thos_gui.reporting.palette import LIGHT
from a2thos_gui.reporting.pictures.replay import periods_picture
from a2thos_gui.reporting.replay import wording
from a2thos_gui.reporting.replay.claims import CLAIM_KEY, breaches_by_supplier, claim_table
from a2thos_gui.reporting.replay.tables import overview_table, parts_table, periods_table
from a2thos_gui.reporting.table import Table

_MOST_CHARTS = 6
_MOST_SUPPLIERS = 20
_MOST_ROWS = 60


def replay_summary(model: Model, replay: Replay | None) -> Iterator[Block]:
    """For the first page, which would otherwise tell only what the contracts promise."""
    if replay is not None:
        yield Heading("What happened")
        verdicts = wording.verdict_sentence(replay, model.period), wording.suppliers_sentence(replay)
        yield Paragraph(" ".join([*verdicts, wording.unmatched_sentence(replay)]).strip())


def replay_blocks(model: Model, replay: Replay | None) -> Iterator[Block]:
    if replay is None:
        return
    frame = model.period
    yield Paragraph(f"{wording.verdict_sentence(replay, frame)} {wording.suppliers_sentence(replay)}")
    yield from within_limit(overview_table(replay, frame))
    if sentence := wording.common_cause_sentence(replay):
        yield Paragraph(sentence)
    if cautions := wording.caution_sentences(replay):
        yield Bullets(cautions[:_MOST_ROWS], warning=True)
    misses = {name: sum(it.nodes[name].met is False for it in replay.periods) for name in replay.promised}
    for node_id in sorted(misses, key=lambda it: -misses[it])[:_MOST_CHARTS]:
        yield Heading(node_id)
        yield periods_picture(replay, frame, node_id, LIGHT, 760, 170)
        bad = periods_table(replay, frame, [node_id], only_bad=True)
        if bad.rows:
            yield from within_limit(bad.without("Service", "Guaranteed", "Expected", "Target"), _MOST_ROWS)
    if len(misses) > _MOST_CHARTS:
        yield Paragraph(f"The XLSX report has every {frame} of all {len(misses):,} services.", small=True)
    yield Heading("The parts")
    yield from within_limit(parts_table(replay)[0], _MOST_ROWS)


def claim_blocks(model: Model, replay: Replay | None) -> Iterator[Block]:
    if replay is None or not (suppliers := breaches_by_supplier(model, replay)):
        return
    yield Paragraph(CLAIM_KEY)
    for supplier, breaches in list(suppliers.items())[:_MOST_SUPPLIERS]:
        yield Heading(supplier)
        yield from within_limit(claim_table(model, replay, supplier, breaches))
    if len(suppliers) > _MOST_SUPPLIERS:
        yield Paragraph(f"The XLSX report has all {len(suppliers):,} suppliers.", small=True)


def replay_tables(model: Model, replay: Replay) -> Iterator[Table]:
    yield overview_table(replay, model.period)
    yield periods_table(replay, model.period, replay.promised)
    yield parts_table(replay, most_periods=1000)[0]
    for supplier, breaches in breaches_by_supplier(model, replay).items():
        yield replace(claim_table(model, replay, supplier, breaches, for_spreadsheet=True), title=f"Claim, {supplier}")


def replay_notes(model: Model, replay: Replay) -> list[str]:
    verdicts = wording.verdict_sentence(replay, model.period), wording.suppliers_sentence(replay)
    return [*verdicts, wording.common_cause_sentence(replay), *wording.caution_sentences(replay), CLAIM_KEY]
