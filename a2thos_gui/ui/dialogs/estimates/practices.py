"""The editor of operating practices."""

from collections import Counter, defaultdict
from collections.abc import Collection
from decimal import Decimal
from fractions import Fraction
from functools import partial

from PySide6.QtWidgets import QFormLayout

from a2thos_gui.errors import InputError
from a2thos_gui.estimates.edits import with_estimate
from a2thos_gui.estimates.figures import known_availability
from a2thos_gui.estimates.practices import survey_weight
from a2thos_gui.estimates.solution import SolvedEstimate
from a2thos_gui.estimates.templates import PRACTICES, PUBLISHED_WEIGHTS
from a2thos_gui.model.catalogue import is_from_practices
from a2thos_gui.model.estimate import Practices
from a2thos_gui.model.estimate.practices import Answer, Interval, Practice, PracticeStatus
from a2thos_gui.model.figures import own_figure
from a2thos_gui.model.graph import Model
from a2thos_gui.text.figures import format_figure, format_proportion, parse_figure, parse_proportion
from a2thos_gui.text.lists import quoted
from a2thos_gui.text.numbers import format_number, parse_count
from a2thos_gui.text.prices import decimal_mark_of, format_price, parse_price
from a2thos_gui.text.spelling import name_meant
from a2thos_gui.ui.dialogs.estimates.editor import Editor, figure_text
from a2thos_gui.ui.dialogs.estimates.input_table import InputColumn, InputRow, tick_text
from a2thos_gui.ui.dialogs.estimates.practice_results import PracticeResults
from a2thos_gui.ui.widgets.boxes import column, row, tabs_of
from a2thos_gui.ui.widgets.text import plain_label

_NAME, _IN_PLACE, _ADOPT, _WEIGHT, _PRICE, _SURVEYED = range(6)
_PRACTICE, _INTERVAL, _CERTAINTY, _HOW_MANY = range(4)
_MOST_LIKE_ANSWERS = 1000


class PracticesEditor(Editor[Practices]):
    introduction = (
        "Give today's availability and tick the practices that are in place. "
        "Tick Adopt to see what others would bring: the node's figure includes them."
    )
    dialog_size = 1200, 700

    def build(self) -> None:
        left, right, below = QFormLayout(), QFormLayout(), QFormLayout()
        frame, currency = self.frame, self.workspace.model.currency
        self.today = self.add_field(
            left, "Availability today", partial(parse_figure, frame=frame), partial(figure_text, frame=frame)
        )
        self.today.edit.setPlaceholderText("99.8% or 86 min")
        self.price = self.add_field(right, "Cost today", parse_price, partial(format_price, currency=currency))
        self.price.setToolTip("What running it in-house costs now, to set beside the price of a contract")
        self.table = self.add_table(
            "Practices",
            *(InputColumn("Practice"), InputColumn("In place", 7, tick=True), InputColumn("Adopt", 6, tick=True)),
            *(InputColumn("Weight", 7), InputColumn("Cost", 9), InputColumn("By survey", 9, result=True)),
        )
        answer = InputColumn("Downtime removed", 17), InputColumn("Certainty", 9), InputColumn("Answers", 8)
        self.survey = self.add_table("Survey answers", InputColumn("Practice"), *answer)
        self.survey.follow_renames(self.table, _PRACTICE)
        self.leak = self.add_field(below, "Weight of what no practice prevents", parse_proportion, lambda _: "")
        how = (
            "Ask what share of downtime each practice would remove, and how certain that is (50%, 90% or 99%). "
            f"The answers, which take the place of its weight, are one of: {', '.join(Interval)}."
        )
        survey = column(self.survey, plain_label(how, muted=True), below, grow=self.survey)
        self.tabs = tabs_of("Inputs", {"Practices": column(self.table), "Survey and leak": survey})
        self.offer = self.add_tick("Offer the worthwhile combinations to the optimiser, as this node's options")
        self.offer.setChecked(any(map(is_from_practices, self.node.options)))
        if self.node.catalogue is not None:
            self.offer.setEnabled(False)
            self.offer.setText("This node buys from a catalogue, so it cannot have options of its own")
        self.results = PracticeResults(frame, currency)
        self.results.toggled.connect(self._toggle)
        top = row(left, right, grow=left)
        self.set_sides(column(top, self.tabs, self.offer, grow=self.tabs), self.results, input_share=53)
        self.setFocusProxy(self.today)

    def begin(self, template: Practices | None) -> None:
        self.write(template or PRACTICES)
        figure = own_figure(self.workspace.model, self.node, known_availability)
        self.today.show_text("" if figure is None or figure.missing else format_figure(figure.availability, self.frame))

    def read(self) -> Practices:
        today, leak = self.today.value(), self.leak.value()
        price = self.price.value() if self.price.text.strip() else Decimal(0)
        lines = list(self.table.lines())
        answers = self._answers(dict.fromkeys(line.required(_NAME, str) for line in lines))
        mark = decimal_mark_of(line.cells[_PRICE] for line in lines)
        practices = tuple(_practice(line, tuple(answers[line.cells[_NAME]]), mark) for line in lines)
        return Practices(today=today, leak=leak, price=price, practices=practices)

    def write(self, estimate: Practices) -> None:
        self.today.show_text(format_figure(estimate.today, self.frame))
        self.leak.show_text(format_proportion(estimate.leak))
        self.price.show_text(format_number(estimate.price))
        self.table.show_rows([_row(practice) for practice in estimate.practices])
        self.survey.show_rows(
            [
                [practice.name, answer.interval.value, format_proportion(answer.certainty), str(count)]
                for practice in estimate.practices
                for answer, count in Counter(practice.answers).items()
            ]
        )

    def echo(self, estimate: Practices) -> None:
        # Survey rows stay where they were typed, and a weight stays in case its answers are taken away again.
        rows = [_row(practice) for practice in estimate.practices]
        for cells, line in zip(rows, self.table.lines(), strict=True):
            cells[_WEIGHT] = cells[_WEIGHT] or line.cells[_WEIGHT]
        self.table.show_rows(rows)

    def show_results(self, estimate: Practices | None, solution: SolvedEstimate | None) -> None:
        practices = estimate.practices if estimate else ()
        self.table.show_results(
            _SURVEYED, [f"{survey_weight(it.answers):.2%}" if it.answers else "" for it in practices]
        )
        self.results.follow(estimate)

    def applied(self, model: Model, estimate: Practices) -> Model:
        return with_estimate(model, self.node.id, estimate, offer=self.offer.isChecked())

    def _answers(self, names: Collection[str]) -> dict[str, list[Answer]]:
        self.survey.completions = {_PRACTICE: list(names), _INTERVAL: list(Interval), _CERTAINTY: ["50%", "90%", "99%"]}
        answers: dict[str, list[Answer]] = defaultdict(list)
        for line in self.survey.lines():
            name = line.required(_PRACTICE, lambda text: name_meant(text, names, "practice"))
            answer = Answer(line.required(_INTERVAL, parse_interval), line.required(_CERTAINTY, parse_proportion))
            count = line.optional(_HOW_MANY, parse_count)
            if count is not None and count > _MOST_LIKE_ANSWERS:
                raise line.fault(_HOW_MANY, f"one row can stand for at most {_MOST_LIKE_ANSWERS:,} answers")
            answers[name] += [answer] * (1 if count is None else count)
        return answers

    def _toggle(self, name: str) -> None:
        line = next(line for line in self.table.lines() if line.cells[_NAME] == name)
        self.table.grid.write({(line.number, _ADOPT): tick_text(not line.ticked(_ADOPT))})


def parse_interval(text: str) -> Interval:
    """An interval as the survey offers it, or a percentage inside one."""
    typed = "".join(text.replace("–", "-").replace(" to ", "-").replace(",", ".").replace("%", "").split()) + "%"
    if typed in list(Interval):
        return Interval(typed)
    if "-" not in typed and text.rstrip().endswith("%"):
        share = Fraction(str(parse_proportion(typed)))
        inside = [it for it in Interval if it.edges[0] <= share <= it.edges[1]]
        if len(inside) == 1:
            return inside[0]
    raise InputError(f"{quoted(text)} is not one of {', '.join(Interval)}")


def _practice(line: InputRow, answers: tuple[Answer, ...], decimal_mark: str | None) -> Practice:
    name = line.cells[_NAME]
    weight = None
    if not answers:
        published = None if line.cells[_WEIGHT] else PUBLISHED_WEIGHTS.get(name)
        weight = published or line.required(_WEIGHT, parse_proportion)
    in_place, adopted = line.ticked(_IN_PLACE), line.ticked(_ADOPT)
    status = PracticeStatus.IN_PLACE if in_place else PracticeStatus.ADOPTED if adopted else PracticeStatus.LACKING
    return Practice(
        name, weight, answers, status, line.optional(_PRICE, partial(parse_price, decimal_mark=decimal_mark))
    )


def _row(practice: Practice) -> list[str]:
    return [
        practice.name,
        tick_text(practice.status is PracticeStatus.IN_PLACE),
        tick_text(practice.status is PracticeStatus.ADOPTED),
        "" if practice.weight is None else format_proportion(practice.weight),
        "" if practice.price is None else format_number(practice.price),
    ]
