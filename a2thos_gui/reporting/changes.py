"""What a choice changes in today's contracts, part by part and with prices."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from a2thos_gui.model.choice import Choice, left_out_by, offered_figure, order_list, picks_of, todays_choice
from a2thos_gui.model.figures import offer_frame
from a2thos_gui.model.graph import Model
from a2thos_gui.model.terms_wording import describe_terms
from a2thos_gui.reporting.choice_costs import difference_cell, price_column
from a2thos_gui.reporting.table import BLANK, NONE, Cell, Column, ColumnKind, Row, Table, price_cell
from a2thos_gui.text.figures import format_percent
from a2thos_gui.text.lists import counted

_NOTHING = Decimal(0)


class ChangeLine(NamedTuple):
    """One row: a node, a bundle, or the discounts that the other changes win or lose."""

    title: str
    nodes: tuple[str, ...]
    """What it is about. A node that is left out comes first, and then all that go with it."""
    before: Decimal | None
    """None for a contract that has no listed price."""
    after: Decimal | None
    texts: tuple[str, str] | None = None
    """Today's state and the chosen one, unless they are those of the first node."""

    @property
    def rise(self) -> Decimal:
        return (self.after or _NOTHING) - (self.before or _NOTHING)


class _Purchase:
    """What one choice buys."""

    def __init__(self, model: Model, choice: Choice) -> None:
        self.picks = picks_of(model, choice)
        self.left_out = left_out_by(model, choice)
        self.in_use = model.in_use_without(self.left_out)
        lines = order_list(model, choice)
        self.bundles = {line.name: line for line in lines if not line.source}
        self._prices = {name: line.unit_price for line in lines if line.source for name in line.nodes}
        self.cost = sum((line.total for line in lines), _NOTHING)
        bought = (node.id for node in model.nodes.values() if node.outsourced and node.id in self.in_use)
        self.unpriced = {name for name in bought if name not in self.picks}

    def price(self, node_ids: Iterable[str]) -> Decimal | None:
        """Their own prices. What a bundle covers is paid for on the bundle's line."""
        if not self.unpriced.isdisjoint(node_ids):
            return None
        return sum((self._prices.get(name, _NOTHING) for name in node_ids), _NOTHING)


class Changes:
    """The lines of a choice against today's. Those in `changed` add up to the whole difference in prices."""

    def __init__(self, model: Model, choice: Choice, today: Choice | None = None) -> None:
        self._model = model
        self._now = now = _Purchase(model, todays_choice(model) if today is None else today)
        self._then = then = _Purchase(model, choice)
        going = _going_with(model, now, then)
        gone = {name for names in going.values() for name in names}
        design = [ChangeLine(name, names, now.price(names), _NOTHING) for name, names in going.items()]
        levels: list[ChangeLine] = []
        self.unchanged: list[ChangeLine] = []
        for node in model.nodes.values():
            if node.id in gone or not (node.outsourced or node.optional or node.left_out):
                continue
            line = ChangeLine(node.id, (node.id,), now.price([node.id]), then.price([node.id]))
            if node.id in now.left_out and node.id in then.in_use:
                design.append(line)
            elif now.picks.get(node.id) != then.picks.get(node.id):
                levels.append(line)
            elif node.id in then.in_use or node.id in then.left_out:
                self.unchanged.append(line)
        levels.sort(key=lambda line: -abs(line.rise))
        self.changed = [*design, *levels]
        for name, order in (now.bundles | then.bundles).items():
            held = name in now.bundles, name in then.bundles
            before, after = (order.total if it else _NOTHING for it in held)
            texts = "taken" if held[0] else "not taken", "taken" if held[1] else "not taken"
            line = ChangeLine(f"Bundle {name}", order.nodes, before, after, texts)
            (self.unchanged if all(held) else self.changed).append(line)
        self._discounts = sum((it.rise for it in self.unchanged), _NOTHING)
        self._with_terms = any(it.terms for it in model.nodes.values() if it.outsourced) or _terms_on_offer(model)

    @property
    def columns(self) -> tuple[Column, ...]:
        return (
            Column("Part"),
            Column("Today"),
            Column("Chosen"),
            price_column(self._model, "Price", "Under the choice, after any quantity discount."),
            Column("Against today", ColumnKind.PRICE, "How much more it costs than today."),
            *([Column("Terms", hint="The small print of the chosen level.")] if self._with_terms else []),
        )

    def row(self, line: ChangeLine) -> Row:
        node_id = line.nodes[0]
        today, chosen = line.texts or (self._state(node_id, self._now), self._state(node_id, self._then))
        if line.texts is None and len(line.nodes) > 1:
            chosen += f", with {counted(len(line.nodes) - 1, 'node')} under it"
        elif chosen == "in use" != today:
            chosen = "taken in"
        change = None if line.before is None or line.after is None else line.after - line.before
        return (
            Cell(line.title),
            Cell(today),
            Cell(chosen),
            price_cell(line.after or None),
            BLANK if change == 0 else difference_cell(change),
            *([BLANK if line.texts else Cell(self._terms(node_id))] if self._with_terms else []),
        )

    @property
    def total(self) -> Row:
        change = None if self._now.unpriced or self._then.unpriced else self._then.cost - self._now.cost
        cost = price_cell(self._then.cost)
        cost = cost._replace(text=f"≥ {cost.text}") if self._then.unpriced else cost
        return self._padded(Cell("All prices"), BLANK, BLANK, cost, difference_cell(change))

    def table(self, *, unchanged: bool = False) -> Table:
        """The changes, and then the parts that keep their contracts: each if `unchanged`, or else all on one row."""
        rows = [self.row(line) for line in (*self.changed, *(self.unchanged if unchanged else ()))]
        kept = sum((line.after or _NOTHING for line in self.unchanged), _NOTHING)
        if rows and not unchanged and (kept or self._discounts):
            change = difference_cell(self._discounts) if self._discounts else BLANK
            chosen = Cell("unchanged, but for discounts" if self._discounts else "unchanged")
            rows.append(self._padded(Cell("All the rest"), BLANK, chosen, price_cell(kept), change))
        return Table("Choices" if unchanged else "Changes", self.columns, rows, self.total if rows else None)

    def _padded(self, *cells: Cell) -> Row:
        return (*cells, *[BLANK] * (len(self.columns) - len(cells)))

    def _state(self, node_id: str, purchase: _Purchase) -> str:
        if node_id not in purchase.in_use:
            return "left out"
        node = self._model.nodes[node_id]
        if (pick := purchase.picks.get(node_id)) is not None:
            frame = offer_frame(self._model, node)
            per = "" if frame is self._model.period else f" a {frame}"
            return f"{pick.name}{' bundle' if pick.bundled else ''}, {format_percent(pick.availability)}{per}"
        if not node.outsourced:
            return "in use"
        stated = format_percent(node.availability) if isinstance(node.availability, Fraction) else "not known"
        return f"{stated}, no listed price"

    def _terms(self, node_id: str) -> str:
        """Those of the chosen level, or else the ones that it does away with."""
        today, chosen = (self._terms_under(node_id, purchase) for purchase in (self._now, self._then))
        return chosen or (f"none; was {today}" if today and node_id in self._then.picks else NONE.text)

    def _terms_under(self, node_id: str, purchase: _Purchase) -> str:
        if (pick := purchase.picks.get(node_id)) is None:
            return ""
        figure = offered_figure(self._model, self._model.nodes[node_id], pick)
        return describe_terms(figure.terms, figure.frame or self._model.period)


def changes_table(model: Model, choice: Choice, *, unchanged: bool = False) -> Table:
    """It has no rows if nothing changes, unless `unchanged`."""
    return Changes(model, choice).table(unchanged=unchanged)


def _going_with(model: Model, now: _Purchase, then: _Purchase) -> Mapping[str, tuple[str, ...]]:
    """Each node that is newly left out → itself and the nodes that go out of use with it. None is named twice."""
    gone = set(now.in_use - then.in_use)
    going = {}
    for node_id in reversed(model.bottom_up) if gone else ():
        if node_id in gone and node_id in then.left_out:
            gone.remove(node_id)
            names = [node_id]
            for name in names:
                names += (fresh := [it for it in model.nodes[name].depends_on if it in gone])
                gone.difference_update(fresh)
            going[node_id] = tuple(names)
    return going


def _terms_on_offer(model: Model) -> bool:
    catalogues = model.catalogues.values()
    levels = any(it.terms or any(level.terms for level in it.levels) for it in catalogues)
    return levels or any(option.terms for node in model.nodes.values() for option in node.options)
