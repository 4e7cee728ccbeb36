"""What the report says, section by section."""

from collections.abc import Iterator
from dataclasses import replace

from a2thos_gui import __version__
from a2thos_gui.analysis.result import Verdict
from a2thos_gui.optimisation.result import Status
from a2thos_gui.report import wording
from a2thos_gui.report.comparison import comparison_notes, comparison_table, guarantees_table
from a2thos_gui.report.figures import figures_table
from a2thos_gui.report.orders import changes_table, order_table
from a2thos_gui.report.outline import Block, Bullets, Heading, Paragraph, ReportOutline, Section, Tile, Tiles
from a2thos_gui.report.palette import LIGHT
from a2thos_gui.report.pictures.costs import costs_picture
from a2thos_gui.report.pictures.drawing import drawing_picture
from a2thos_gui.report.pictures.worst_case import worst_case_picture
from a2thos_gui.report.reach import reach_sentences
from a2thos_gui.report.services import by_urgency, guarantee_cell, services_table, verdict_cell, without_idle_targets
from a2thos_gui.report.study import MOST_NODES_DRAWN, Study
from a2thos_gui.report.table import Table
from a2thos_gui.report.timeline import timeline_of
from a2thos_gui.report.usage import usage_notes, usage_tables
from a2thos_gui.text.figures import format_price
from a2thos_gui.text.lists import counted, listed

MOST_ROWS = 300
MOST_WORST_CASES = 15
_MOST_FIGURES = 100
_VARIANTS_ACROSS = 6
_MONTHS = "January February March April May June July August September October November December"


def outline_of(study: Study) -> ReportOutline:
    model, day = study.model, study.day
    sections = (
        ("Summary", _summary(study)),
        ("Services", _services(study)),
        ("Dependencies", _dependencies(study)),
        ("Worst cases", _worst_cases(study)),
        ("As users see it", _usage(study)),
        ("Order list", _orders(study)),
        ("Comparison", _comparison(study)),
        ("Assumptions", _assumptions(study)),
    )
    facts = (
        f"{day.day} {_MONTHS.split()[day.month - 1]} {day.year}",
        f"{counted(len(model.services), 'service')} in a model of {counted(len(model.nodes), 'node')}",
        f"figures for one {model.period}",
    )
    filled = [Section(title, blocks) for title, making in sections if (blocks := list(making))]
    return ReportOutline("Availability report", study.request.title, " · ".join(facts), filled, f"A²THOS {__version__}")


def _summary(study: Study) -> Iterator[Block]:
    model, results = study.model, study.analysis.nodes
    if tiles := list(_tiles(study)):
        yield Tiles(tiles)
    opening = wording.targets_sentence(results.values())
    if unmet := [node_id for node_id in by_urgency(results) if results[node_id].verdict is Verdict.MISSED]:
        opening += f" Today's contracts do not guarantee what is promised for {listed(unmet, 6)}."
    yield Paragraph(opening)
    if study.optimisation is not None:
        yield Paragraph(wording.status_sentence(study.optimisation, model.currency))
    if study.reach is not None:
        yield Bullets(reach_sentences(study.reach, model.period))
    if cautions := [*wording.caveats(results), *study.analysis.notes]:
        yield Bullets(cautions, warning=True)
    if notes := [Paragraph(line) for line in model.note.splitlines() if line.strip()]:
        yield Heading("About this model")
        yield from notes


def _tiles(study: Study) -> Iterator[Tile]:
    results, currency = study.analysis.nodes, study.model.currency
    if met := [result.met for result in results.values() if result.met is not None]:
        verdict = Verdict.MET if all(met) else Verdict.MISSED
        yield Tile("Targets met today", f"{sum(met):,} of {len(met):,}", "however failures fall", verdict)
    if results and (study.optimisation is None or not met):
        weakest = min(results, key=lambda node_id: results[node_id].guaranteed)
        yield Tile("Lowest guarantee", guarantee_cell(results[weakest]).text, weakest)
    if study.comparison is None or study.optimisation is None:
        return
    today, optimum = study.comparison.today, study.comparison.optimum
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


def _services(study: Study) -> Iterator[Block]:
    results = study.analysis.nodes
    if not results:
        yield Paragraph("The model has no nodes yet.")
        return
    yield Paragraph("What today's contracts guarantee, the most pressing service first.")
    table = without_idle_targets(services_table(study.model, results, by_urgency(results)))
    yield from _within_limit(table)
    key = " ".join(f"{it.title}: {it.hint[0].lower()}{it.hint[1:]}" for it in table.columns if it.hint)
    yield Paragraph(key, small=True)


def _dependencies(study: Study) -> Iterator[Block]:
    if (drawing := study.drawing) is None:
        if study.request.drawing and study.model.nodes:
            yield Paragraph(f"The drawing is left out: more than {MOST_NODES_DRAWN:,} nodes cannot be read on a page.")
        return
    text = "An arrow leads from a node to one that it needs. Each node shows its own figure and its guarantee."
    if drawing.only is not None:
        text = f"The model is too large to draw whole, so this is what {drawing.only} needs. {text}"
    yield Paragraph(text)
    yield drawing_picture(study.model, drawing.centres, study.figures, drawing.results, LIGHT)


def _worst_cases(study: Study) -> Iterator[Block]:
    results, period = study.analysis.nodes, study.model.period
    if not study.request.worst_cases or not results:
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
            yield worst_case_picture(node_id, timeline_of(result.worst_case), period, LIGHT)


def _usage(study: Study) -> Iterator[Block]:
    if tables := usage_tables(study.usage):
        yield Paragraph("The share of uses that succeed.")
        for table in tables:
            yield from _within_limit(table)
        if notes := usage_notes(study.usage):
            yield Bullets(notes, warning=True)


def _orders(study: Study) -> Iterator[Block]:
    if study.optimisation is None or study.comparison is None:
        return
    model, optimisation, today = study.model, study.optimisation, study.comparison.today
    yield Paragraph(wording.status_sentence(optimisation, model.currency))
    if (choice := optimisation.choice) is not None:
        yield from _within_limit(order_table(model, choice))
        if not (changes := changes_table(model, choice)).rows:
            yield Paragraph("These are today's contracts: nothing needs to change.")
            return
        yield Heading("What changes")
        yield from _within_limit(changes)
        yield Heading("The services after the change")
        yield from _within_limit(services_table(model, optimisation.nodes, by_urgency(study.analysis.nodes)))
    if today.choice is not None and today.picks:
        yield Heading("Today's contracts, at catalogue prices")
        yield from _within_limit(order_table(model, today.choice))


def _comparison(study: Study) -> Iterator[Block]:
    if (comparison := study.comparison) is None:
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
    if remarks := [f"{it.name}: {' '.join(it.note.split())}" for it in study.model.scenarios if it.note.strip()]:
        yield Bullets(remarks)
    yield Heading("Each service's guarantee")
    services = list(dict.fromkeys([*by_urgency(study.analysis.nodes), *comparison.services]))
    for start in range(0, len(variants), _VARIANTS_ACROSS):
        yield from _within_limit(guarantees_table(services, variants[start : start + _VARIANTS_ACROSS]))


def _assumptions(study: Study) -> Iterator[Block]:
    yield Bullets(wording.assumptions(study.model))
    if len(study.figures) > _MOST_FIGURES:
        yield Paragraph(f"The XLSX report lists the figures of all {len(study.figures):,} parts.", small=True)
    elif study.figures:
        yield Heading("The figures used")
        yield figures_table(study.model, study.figures)


def _within_limit(table: Table) -> Iterator[Block]:
    yield replace(table, rows=table.rows[:MOST_ROWS])
    if len(table.rows) > MOST_ROWS:
        total = ", and the total is of all" if table.total else ""
        text = f"These are the first {MOST_ROWS} of {len(table.rows):,} rows{total}. The XLSX report has every one."
        yield Paragraph(text, small=True)
