"""The report's sections about what to buy."""

from collections.abc import Iterator

from a2thos_gui.reporting.changes import changes_table
from a2thos_gui.reporting.choice import optimum_sentence
from a2thos_gui.reporting.comparison import COMPARISON_KEY, comparison_notes, comparison_table, guarantees_table
from a2thos_gui.reporting.data import ReportData
from a2thos_gui.reporting.document import Block, Bullets, Heading, Paragraph, within_limit
from a2thos_gui.reporting.frontier import frontier_sentence, frontier_table, frontier_target_sentence
from a2thos_gui.reporting.infeasibility import infeasibility_sentences
from a2thos_gui.reporting.order_list import order_table
from a2thos_gui.reporting.palette import LIGHT
from a2thos_gui.reporting.pictures.costs import costs_picture
from a2thos_gui.reporting.pictures.frontier import frontier_picture, landmarks_of
from a2thos_gui.reporting.services import by_urgency, services_table, without_idle_targets
from a2thos_gui.reporting.spares import spares_sentences, spares_table

_VARIANTS_ACROSS = 6
_MOST_POINTS = 12
_MOST_SPARES = 40
_MOST_REASONS = 15


def order_blocks(data: ReportData) -> Iterator[Block]:
    if data.optimisation is None or data.comparison is None:
        return
    model, optimisation, today = data.model, data.optimisation, data.comparison.today
    yield Paragraph(optimum_sentence(model, optimisation))
    if data.infeasibility is not None:
        reasons = infeasibility_sentences(data.infeasibility, model.period)
        more = [f"The XLSX report has all {len(reasons):,} reasons."] if len(reasons) > _MOST_REASONS else []
        yield Bullets([*reasons[:_MOST_REASONS], *more])
    if (choice := optimisation.choice) is not None:
        yield from within_limit(order_table(model, choice))
        if not (changes := changes_table(model, choice)).rows:
            yield Paragraph("These are today's contracts: nothing needs to change.")
            return
        yield Heading("What changes")
        yield from within_limit(changes)
        yield Heading("The services after the change")
        after = services_table(model, optimisation.nodes, by_urgency(data.analysis.nodes))
        yield from within_limit(without_idle_targets(after).without("Can promise"))
    if today.choice is not None and today.picks:
        yield Heading("Today's contracts, at listed prices")
        yield from within_limit(order_table(model, today.choice))


def spare_blocks(data: ReportData) -> Iterator[Block]:
    if data.spares is None or data.optimisation is None or not data.spares.entries:
        return
    under = "today's contracts" if data.optimisation.choice is None else "the advised choice"
    sentences = spares_sentences(data.model, data.spares, data.optimisation.cost)
    yield Paragraph(" ".join([*sentences, f"Each spare is weighed alone, under {under}."]))
    yield from within_limit(spares_table(data.model, data.spares), _MOST_SPARES)


def frontier_blocks(data: ReportData) -> Iterator[Block]:
    if (frontier := data.frontier) is None or data.comparison is None:
        return
    model, opening = data.model, f"What each step up costs for {frontier.node_id}."
    yield Paragraph(
        " ".join(filter(None, (opening, frontier_target_sentence(model, frontier), frontier_sentence(frontier))))
    )
    if (chart := frontier_picture(model, frontier, landmarks_of(data.comparison, frontier.node_id), LIGHT)) is not None:
        yield chart
    if len(frontier.points) > _MOST_POINTS:
        yield Paragraph(f"The XLSX report lists the {len(frontier.points):,} steps and what each changes.", small=True)
    elif frontier.points:
        yield frontier_table(model, frontier)


def comparison_blocks(data: ReportData) -> Iterator[Block]:
    if (comparison := data.comparison) is None:
        return
    variants = comparison.variants
    yield Paragraph(COMPARISON_KEY)
    if (chart := costs_picture(variants, LIGHT)) is not None:
        yield chart
    yield comparison_table(comparison, most_services=0)
    if notes := comparison_notes(comparison):
        yield Bullets(notes, warning=True)
    if remarks := [f"{it.name}: {' '.join(it.note.split())}" for it in data.model.scenarios if it.note.strip()]:
        yield Bullets(remarks)
    yield Heading("Each service's figures")
    services = list(dict.fromkeys([*by_urgency(data.analysis.nodes), *comparison.services]))
    for start in range(0, len(variants), _VARIANTS_ACROSS):
        yield from within_limit(guarantees_table(services, variants[start : start + _VARIANTS_ACROSS]))
