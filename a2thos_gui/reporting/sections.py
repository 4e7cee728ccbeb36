"""What the report says, section by section."""

from collections.abc import Iterator

from a2thos_gui import __version__
from a2thos_gui.model.graph import Basis
from a2thos_gui.reporting import sections_of_choices as choices
from a2thos_gui.reporting import wording
from a2thos_gui.reporting.data import MOST_WORST_CASES, ReportData
from a2thos_gui.reporting.document import (
    MOST_ROWS,
    Block,
    Bullets,
    Foldout,
    Heading,
    Paragraph,
    ReportDocument,
    Section,
    within_limit,
)
from a2thos_gui.reporting.downtime import worst_base
from a2thos_gui.reporting.figures import figures_table, joint_slas_table, service_hours_table
from a2thos_gui.reporting.palette import LIGHT
from a2thos_gui.reporting.paper import FULL_SCALE, fit_to_paper
from a2thos_gui.reporting.pictures.cards import Cards
from a2thos_gui.reporting.pictures.colouring import ByVerdict
from a2thos_gui.reporting.pictures.drawing import drawing_picture
from a2thos_gui.reporting.pictures.pages import part_picture
from a2thos_gui.reporting.pictures.worst_case import worst_case_picture
from a2thos_gui.reporting.replay.section import claim_blocks, replay_blocks, replay_summary
from a2thos_gui.reporting.services import by_urgency, services_table, verdict_cell, without_idle_targets
from a2thos_gui.reporting.single_points import MOST_GROUPS, groups_table, single_points_sentence, single_points_table
from a2thos_gui.reporting.summary import MOST_CAUTIONS, all_cautions, summary_blocks
from a2thos_gui.reporting.table import Table
from a2thos_gui.reporting.timeline import timeline_of
from a2thos_gui.reporting.usage import usage_notes, usage_tables
from a2thos_gui.reporting.worst_case import worst_case_sentence
from a2thos_gui.text.lists import counted, listed
from a2thos_gui.text.moments import format_day

_MOST_FIGURES = 100
_MOST_SINGLE_POINTS = 30


def document_of(data: ReportData) -> ReportDocument:
    model, day = data.model, data.day
    sections = (
        ("Services", _services(data)),
        ("Single points of failure", _single_points(data)),
        ("Dependencies", _dependencies(data)),
        ("Worst cases", _worst_cases(data)),
        ("As users see it", _usage(data)),
        ("What happened", replay_blocks(model, data.replay)),
        ("Order list", choices.order_blocks(data)),
        ("Spares", choices.spare_blocks(data)),
        ("Cost against availability", choices.frontier_blocks(data)),
        ("Comparison", choices.comparison_blocks(data)),
        ("Broken SLAs, by supplier", claim_blocks(model, data.replay)),
        ("Assumptions", _assumptions(data)),
    )
    facts = (
        format_day(day),
        f"{counted(len(model.services), 'service')} in a model of {counted(len(model.nodes), 'node')}",
        f"figures for one {model.period}",
    )
    filled = [Section("Summary", [*summary_blocks(data), *replay_summary(model, data.replay)], one_page=True)]
    filled += [Section(title, blocks) for title, making in sections if (blocks := list(making))]
    return ReportDocument("Availability report", data.options.title, " · ".join(facts), filled, f"A²THOS {__version__}")


def _services(data: ReportData) -> Iterator[Block]:
    if results := data.analysis.nodes:
        yield Paragraph("What today's contracts give, the most pressing service first.")
        yield from _with_key(without_idle_targets(services_table(data.model, results, by_urgency(results))))
    if notes := [Paragraph(line) for line in data.model.note.splitlines() if line.strip()]:
        yield Heading("About this model")
        yield from notes


def _single_points(data: ReportData) -> Iterator[Block]:
    model = data.model
    if not (sentence := single_points_sentence(model, data.single_points, data.figures)):
        return
    yield Paragraph(sentence)
    if (table := single_points_table(model, data.single_points, data.figures)).rows:
        yield from within_limit(table, _MOST_SINGLE_POINTS)
    if (groups := groups_table(model)).rows:
        yield Heading("If a whole group fails")
        yield groups
        if len(model.groups) > MOST_GROUPS:
            yield Paragraph(f"These are from the first {MOST_GROUPS} of {len(model.groups):,} groups.", small=True)


def _dependencies(data: ReportData) -> Iterator[Block]:
    if (drawing := data.drawing) is None:
        return
    model, title = data.model, "What each service depends on"
    text = "An arrow leads from a node to one that it needs. Each node shows its guarantee."
    if any(it.target is not None and it.basis is Basis.EXPECTED for it in data.analysis.nodes.values()):
        text += " One that is judged on the expected figure shows that instead."
    if len(drawing.parts) > 1:
        text += f" The drawing is in {len(drawing.parts)} parts, the most pressing service first."
    if (drawn := len({node_id for part in drawing.parts for node_id in part.centres})) < len(model.nodes):
        text += f" They hold {drawn:,} of the {len(model.nodes):,} nodes."
    yield Paragraph(text)
    cards = Cards(model, ByVerdict(LIGHT, drawing.results), data.figures)
    for number, part in enumerate(drawing.parts, 1):
        if len(drawing.parts) > 1:
            yield Heading(f"Part {number}: {listed(sorted(part.tops, key=lambda it: it not in data.analysis.nodes))}")
        yield part_picture(title, model, part, cards)
    if drawing.whole is not None:
        whole = drawing_picture(model, drawing.whole, data.figures, drawing.results, LIGHT)
        if len(drawing.parts) > 1 or fit_to_paper(whole.width, whole.height)[1] < FULL_SCALE:
            yield Foldout("The whole drawing, at full size and with every figure", whole)


def _worst_cases(data: ReportData) -> Iterator[Block]:
    model, results = data.model, data.analysis.nodes
    if not data.options.worst_cases or not results:
        return
    text = "Each timeline shows how a service can fall to its guarantee while every supplier keeps its SLA."
    if len(results) > MOST_WORST_CASES:
        text += f" These are the first {MOST_WORST_CASES} services above; the XLSX report has all {len(results):,}."
    yield Paragraph(text)
    mixed = any(it.basis is Basis.EXPECTED for it in results.values())
    for number, node_id in enumerate(by_urgency(results)[:MOST_WORST_CASES]):
        result = results[node_id]
        sentences = (
            worst_case_sentence(node_id, result, model.period),
            *data.small_print.get(node_id, ()),
            wording.difference_sentence(result, model, briefly=number > 0),
            wording.loss_sentence(model, node_id, result),
        )
        yield Heading(node_id, None if result.target is None else verdict_cell(result, name_basis=mixed))
        yield Paragraph(" ".join(filter(None, sentences)))
        if result.worst_case and not result.left_out:
            yield worst_case_picture(node_id, timeline_of(result.worst_case), worst_base(result, model.period), LIGHT)


def _usage(data: ReportData) -> Iterator[Block]:
    if tables := usage_tables(data.usage):
        yield Paragraph("The share of uses that succeed.")
        for table in tables:
            yield from within_limit(table)
        if notes := usage_notes(data.usage):
            yield Bullets(notes, warning=True)


def _assumptions(data: ReportData) -> Iterator[Block]:
    yield Bullets(wording.assumptions(data.model))
    if len(cautions := all_cautions(data)) > MOST_CAUTIONS:
        more = [f"The XLSX report has all {len(cautions):,}."] if len(cautions) > MOST_ROWS else []
        yield Heading("Cautions")
        yield Bullets([*cautions[:MOST_ROWS], *more], warning=True)
    if len(data.figures) > _MOST_FIGURES:
        yield Paragraph(f"The XLSX report lists the figures and terms of all {len(data.figures):,} parts.", small=True)
    elif data.figures:
        yield Heading("The figures used")
        yield from _with_key(figures_table(data.model, data.figures))
    for table in (joint_slas_table(data.model), service_hours_table(data.model)):
        if table.rows:
            yield Heading(table.title)
            yield from within_limit(table)


def _with_key(table: Table) -> Iterator[Block]:
    yield from within_limit(table)
    key = " ".join(f"{it.title}: {it.hint[0].lower()}{it.hint[1:]}" for it in table.columns if it.hint)
    yield Paragraph(key, small=True)
