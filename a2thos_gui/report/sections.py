"""What the report says, section by section."""

from collections.abc import Iterator
from dataclasses import replace

from a2thos_gui import __version__
from a2thos_gui.analysis.result import Verdict
from a2thos_gui.optimisation.result import Status
from a2thos_gui.report import wording
from a2thos_gui.report.comparison import comparison_notes, comparison_table, guarantees_table
from a2thos_gui.report.data import MOST_NODES_DRAWN, ReportData
from a2thos_gui.report.document import Block, Bullets, Heading, Paragraph, ReportDocument, Section, Tile, Tiles
from a2thos_gui.report.downtime import worst_base
from a2thos_gui.report.figures import figures_table
from a2thos_gui.report.infeasibility import infeasibility_sentences
from a2thos_gui.report.order_list import changes_table, order_table
from a2thos_gui.report.palette import LIGHT
from a2thos_gui.report.pictures.costs import costs_picture
from a2thos_gui.report.pictures.drawing import drawing_picture
from a2thos_gui.report.pictures.worst_case import worst_case_picture
from a2thos_gui.report.services import by_urgency, guarantee_cell, services_table, verdict_cell, without_idle_targets
from a2thos_gui.report.table import Table
from a2thos_gui.report.timeline import timeline_of
from a2thos_gui.report.usage import usage_notes, usage_tables
from a2thos_gui.text.lists import counted, listed
from a2thos_gui.text.prices import format_price

MOST_ROWS = 300
MOST_WORST_CASES = 15
_MOST_FIGURES = 100
_VARIANTS_ACROSS = 6
_MONTHS = "January February March April May June July August September October November December"


def document_of(data: ReportData) -> ReportDocument:
    model, day = data.model, data.day
    sections = (
        ("Summary", _summary(data)),
        ("Services", _services(data)),
        ("Dependencies", _dependencies(data)),
        ("Worst cases", _worst_cases(data)),
        ("As users see it", _usage(data)),
        ("Order list", _orders(data)),
        ("Comparison", _comparison(data)),
        ("Assumptions", _assumptions(data)),
    )
    facts = (
        f"{day.day} {_MONTHS.split()[day.month - 1]} {day.year}",
        f"{counted(len(model.services), 'service')} in a model of {counted(len(model.nodes), 'node')}",
        f"figures for one {model.period}",
    )
    filled = [Section(title, blocks) for title, making in sections if (blocks := list(making))]
    return ReportDocument("Availability report", data.options.title, " · ".join(facts), filled, f"A²THOS {__version__}")


def _summary(data: ReportData) -> Iterator[Block]:
    model, results = data.model, data.analysis.nodes
    if tiles := list(_tiles(data)):
        yield Tiles(tiles)
    opening = wording.targets_sentence(results.values())
    if unmet := [node_id for node_id in by_urgency(results) if results[node_id].verdict is Verdict.MISSED]:
        opening += f" Today's contracts do not guarantee what is promised for {listed(unmet, 6)}."
    yield Paragraph(opening)
    if data.optimisation is not None:
        yield Paragraph(wording.status_sentence(data.optimisation, model.currency))
    if data.infeasibility is not None:
        yield Bullets(infeasibility_sentences(data.infeasibility, model.period))
    if cautions := [*wording.caveats(results), *data.analysis.notes]:
        yield Bullets(cautions, warning=True)
    if notes := [Paragraph(line) for line in model.note.splitlines() if line.strip()]:
        yield Heading("About this model")
        yield from notes


def _tiles(data: ReportData) -> Iterator[Tile]:
    results, currency = data.analysis.nodes, data.model.currency
    if met := [result.met for result in results.values() if result.met is not None]:
        verdict = Verdict.MET if all(met) else Verdict.MISSED
        yield Tile("Targets met today", f"{sum(met):,} of {len(met):,}", "however failures fall", verdict)
    if results and (data.optimisation is None or not met):
        weakest = min(results, key=lambda node_id: results[node_id].guaranteed)
        yield Tile("Lowest guarantee", guarantee_cell(results[weakest]).text, weakest)
    if data.comparison is None or data.optimisation is None:
        return
    today, optimum = data.comparison.today, data.comparison.optimum
    if today.cost is not None and today.picks:
        detail = f"without {counted(len(today.unpriced), 'unpriced part')}" if today.unpriced else ""
        yield Tile("Cost today", format_price(today.cost, currency), detail or "at catalogue prices")
    if optimum.cost is None:
        proven = optimum.status is Status.INFEASIBLE
        value, verdict = ("Out of reach", Verdict.MISSED) if proven else ("Not found", Verdict.UNDECIDED)
        yield Tile("Cost to meet every target", value, "at any price" if proven else "in the time allowed", verdict)
        return
    proof = "proven cheapest" if optimum.proven else "best found, not proven"
    yield Tile(
        "Cost to meet every target" if met else "Lowest cost", format_price(optimum.cost, currency), proof, Verdict.MET
    )
    if difference := optimum.difference(today):
        changes = counted(len(optimum.differing(today)), "contract")
        yield Tile(
            "Extra cost" if difference > 0 else "Saving",
            format_price(abs(difference), currency),
            f"{changes} to change",
        )


def _services(data: ReportData) -> Iterator[Block]:
    results = data.analysis.nodes
    if not results:
        yield Paragraph("The model has no nodes yet.")
        return
    yield Paragraph("What today's contracts guarantee, the most pressing service first.")
    table = without_idle_targets(services_table(data.model, results, by_urgency(results)))
    yield from _within_limit(table)
    key = " ".join(f"{it.title}: {it.hint[0].lower()}{it.hint[1:]}" for it in table.columns if it.hint)
    yield Paragraph(key, small=True)


def _dependencies(data: ReportData) -> Iterator[Block]:
    if (drawing := data.drawing) is None:
        if data.options.drawing and data.model.nodes:
            yield Paragraph(f"The drawing is left out: more than {MOST_NODES_DRAWN:,} nodes cannot be read on a page.")
        return
    text = "An arrow leads from a node to one that it needs. Each node shows its own figure and its guarantee."
    if drawing.only is not None:
        text = f"The model is too large to draw whole, so this is what {drawing.only} needs. {text}"
    yield Paragraph(text)
    yield drawing_picture(data.model, drawing.centres, data.figures, drawing.results, LIGHT)


def _worst_cases(data: ReportData) -> Iterator[Block]:
    results, period = data.analysis.nodes, data.model.period
    if not data.options.worst_cases or not results:
        return
    text = "Each timeline shows how a service can fall to its guarantee while every supplier keeps its SLA."
    if len(results) > MOST_WORST_CASES:
        text += f" These are the first {MOST_WORST_CASES} services above; the XLSX report has all {len(results):,}."
    yield Paragraph(text)
    explained = False
    for node_id in by_urgency(results)[:MOST_WORST_CASES]:
        result = results[node_id]
        difference = wording.difference_sentence(result, briefly=explained)
        explained = explained or bool(difference)
        yield Heading(node_id, None if result.target is None else verdict_cell(result))
        yield Paragraph(f"{wording.worst_case_sentence(node_id, result, period)} {difference}")
        if result.worst_case:
            yield worst_case_picture(node_id, timeline_of(result.worst_case), worst_base(result, period), LIGHT)


def _usage(data: ReportData) -> Iterator[Block]:
    if tables := usage_tables(data.usage):
        yield Paragraph("The share of uses that succeed.")
        for table in tables:
            yield from _within_limit(table)
        if notes := usage_notes(data.usage):
            yield Bullets(notes, warning=True)


def _orders(data: ReportData) -> Iterator[Block]:
    if data.optimisation is None or data.comparison is None:
        return
    model, optimisation, today = data.model, data.optimisation, data.comparison.today
    yield Paragraph(wording.status_sentence(optimisation, model.currency))
    if (choice := optimisation.choice) is not None:
        yield from _within_limit(order_table(model, choice))
        if not (changes := changes_table(model, choice)).rows:
            yield Paragraph("These are today's contracts: nothing needs to change.")
            return
        yield Heading("What changes")
        yield from _within_limit(changes)
        yield Heading("The services after the change")
        yield from _within_limit(services_table(model, optimisation.nodes, by_urgency(data.analysis.nodes)))
    if today.choice is not None and today.picks:
        yield Heading("Today's contracts, at catalogue prices")
        yield from _within_limit(order_table(model, today.choice))


def _comparison(data: ReportData) -> Iterator[Block]:
    if (comparison := data.comparison) is None:
        return
    variants = comparison.variants
    yield Paragraph(
        "“All cheapest” spends the least, whatever the targets. “All best” takes the highest level for every part. "
        "“Optimum” is the cheapest choice that meets every target."
    )
    if (chart := costs_picture(variants, LIGHT)) is not None:
        yield chart
    yield comparison_table(comparison, most_services=0)
    if notes := comparison_notes(comparison):
        yield Bullets(notes, warning=True)
    if remarks := [f"{it.name}: {' '.join(it.note.split())}" for it in data.model.scenarios if it.note.strip()]:
        yield Bullets(remarks)
    yield Heading("Each service's guarantee")
    services = list(dict.fromkeys([*by_urgency(data.analysis.nodes), *comparison.services]))
    for start in range(0, len(variants), _VARIANTS_ACROSS):
        yield from _within_limit(guarantees_table(services, variants[start : start + _VARIANTS_ACROSS]))


def _assumptions(data: ReportData) -> Iterator[Block]:
    yield Bullets(wording.assumptions(data.model))
    if len(data.figures) > _MOST_FIGURES:
        yield Paragraph(f"The XLSX report lists the figures of all {len(data.figures):,} parts.", small=True)
    elif data.figures:
        yield Heading("The figures used")
        yield figures_table(data.model, data.figures)


def _within_limit(table: Table) -> Iterator[Block]:
    yield replace(table, rows=table.rows[:MOST_ROWS])
    if len(table.rows) > MOST_ROWS:
        total = ", and the total is of all" if table.total else ""
        text = f"These are the first {MOST_ROWS} of {len(table.rows):,} rows{total}. The XLSX report has every one."
        yield Paragraph(text, small=True)
