"""The figures, targets and levels that a scenario sets, a node to a row."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from PySide6.QtWidgets import QWidget

from a2thos_gui.errors import InputError
from a2thos_gui.model.figures import levels_of
from a2thos_gui.model.graph import Model, Node, Scenario
from a2thos_gui.model.scenarios import offers_of, with_scenario_offers
from a2thos_gui.periods.frames import Frame
from a2thos_gui.text.figures import format_figure, format_percent, parse_figure
from a2thos_gui.text.spelling import name_meant
from a2thos_gui.ui.widgets.boxes import column, fill
from a2thos_gui.ui.widgets.editing.table import EditableTable
from a2thos_gui.ui.widgets.text import plain_label

NODE, FIGURE, TARGET, LEVEL, NOW = range(5)
_HEADERS = ("Node", "Own figure", "Target", "Takes level", "In the model")
_NOT_KNOWN, _NO_TARGET = "not known", "none"
_MOST_ROWS_OFFERED = 20


class NodesPage(QWidget):
    def __init__(self, model: Model, scenario: Scenario, selection: Sequence[str]) -> None:
        super().__init__()
        self._model, self._scenario = model, scenario
        changed = dict.fromkeys([*scenario.availability, *scenario.targets, *scenario.choices])
        self.has_changes = bool(changed)
        offered = dict.fromkeys([*selection, *model.services][:_MOST_ROWS_OFFERED])
        levels = (level.name for node in model.nodes.values() for level in levels_of(model, node))
        self.table = EditableTable("Figures, targets and levels", _HEADERS, read_only={NOW})
        self.table.completions = {
            NODE: list(model.nodes),
            FIGURE: [_NOT_KNOWN],
            TARGET: [_NO_TARGET],
            LEVEL: list(dict.fromkeys([*levels, *(bundle.name for bundle in model.bundles)])),
        }
        self.table.set_rows(self._row(model.nodes[node_id]) for node_id in changed | offered)
        self.table.edited.connect(self._describe_nodes)
        hint = (
            f"An empty cell leaves the model's value; “{_NO_TARGET}” drops a target. For another node, type its name "
            "in the empty row. The figure of a part with a price list is its contract, "
            "which the cheapest choice replaces."
        )
        fill(self, column(plain_label(hint, muted=True), self.table, grow=self.table))

    def read_into(self, scenario: Scenario) -> Scenario:
        """The scenario with these rows. Levels are looked up in its own price lists. Raises `InputError`."""
        varied = with_scenario_offers(self._model, scenario)
        figures: dict[str, Fraction | None] = {}
        targets: dict[str, Fraction | None] = {}
        choices: dict[str, str] = {}
        self.table.mark_errors({})
        for number, cells in enumerate(self.table.rows()):
            if not any(text.strip() for text in cells[FIGURE:NOW]):
                continue
            at = NODE
            try:
                node = varied.nodes[name_meant(cells[NODE], varied.nodes, "node")]
                if node.id in figures.keys() | targets.keys() | choices.keys():
                    raise InputError(f'"{node.id}" already has a row')
                if cells[at := FIGURE].strip():
                    known = self._scenario.availability.get(node.id)
                    figures[node.id] = _figure(cells[at], node.per or varied.period, _NOT_KNOWN, known)
                if cells[at := TARGET].strip():
                    known = self._scenario.targets.get(node.id)
                    targets[node.id] = _figure(cells[at], varied.period, _NO_TARGET, known)
                if cells[at := LEVEL].strip():
                    if not node.outsourced:
                        raise InputError(f'"{node.id}" has no price list, so it has no levels')
                    if node.id in figures:
                        raise InputError("a level brings its own figure; keep one of the two")
                    choices[node.id] = name_meant(cells[at], offers_of(varied, node), "level")
            except InputError as error:
                self.table.mark_errors({(number, at): error.cause})
                self.table.setCurrentIndex(self.table.grid.index(number, at))
                raise InputError(error.cause, f"row {number + 1}, {_HEADERS[at].lower()}") from error
        return scenario.replace(availability=figures, targets=targets, choices=choices)

    def _row(self, node: Node) -> list[str]:
        def text(figures: Mapping[str, Fraction | None], frame: Frame, word: str) -> str:
            if node.id not in figures:
                return ""
            return word if (figure := figures[node.id]) is None else format_figure(figure, frame)

        scenario, period = self._scenario, self._model.period
        figure = text(scenario.availability, node.per or period, _NOT_KNOWN)
        target = text(scenario.targets, period, _NO_TARGET)
        return [node.id, figure, target, scenario.choices.get(node.id, ""), self._present_terms(node.id)]

    def _describe_nodes(self) -> None:
        self.table.set_rows([*cells[:NOW], self._present_terms(cells[NODE])] for cells in self.table.rows())

    def _present_terms(self, name: str) -> str:
        if not name.strip():
            return ""
        try:
            node = self._model.nodes[name_meant(name, self._model.nodes, "node")]
        except InputError:
            return "no such node"
        terms = [] if node.target is None else [f"target {format_percent(node.target)}"]
        if isinstance(node.availability, Fraction):
            terms.insert(0, format_percent(node.availability) + (f" a {node.per}" if node.per else ""))
        return ", ".join(terms)


def _figure(text: str, frame: Frame, word_for_none: str, before: Fraction | None) -> Fraction | None:
    if text.strip().casefold() == word_for_none:
        return None
    # A figure whose decimals never end is shown rounded; unless it was retyped, it stays as it was.
    return before if before is not None and text == format_figure(before, frame) else parse_figure(text, frame)
