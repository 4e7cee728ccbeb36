"""What each spare costs and adds: as sentences, a table and JSON."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from a2thos_gui.analysis.result import NodeResult
from a2thos_gui.model.graph import Basis, Model
from a2thos_gui.optimisation.queries.spares import Effect, Spare, Spares, Worth, raises
from a2thos_gui.reporting.choice import FIGURE_NAMES
from a2thos_gui.reporting.choice_costs import has_downtime_cost, per_period, price_column, rounded_forecast
from a2thos_gui.reporting.services import expected_figure_cell, guarantee_cell
from a2thos_gui.reporting.table import NONE, Cell, Column, Row, Table, price_cell
from a2thos_gui.text.lists import counted, listed
from a2thos_gui.text.prices import format_price

_VERDICTS = {
    Worth.NEEDED: "a target needs it",
    Worth.PAYS: "worth its price",
    Worth.HELPS: "raises the judged figure",
    Worth.MARGIN: "adds only margin",
    Worth.IDLE: "adds nothing to any target",
    Worth.UNNEEDED: "no service needs it",
    Worth.LEFT_OUT: "left out",
    Worth.UNKNOWN: "cannot be judged",
}
_USEFUL = (Worth.NEEDED, Worth.PAYS, Worth.HELPS, Worth.MARGIN)
_MOST_NAMED = 6


def surplus_sentences(model: Model, spares: Spares, cost: Decimal | None) -> list[str]:
    """The money that adds nothing, and what would be lost without it. `cost` is that of the whole choice, if known."""
    if (saving := spares.saving) is None:
        return []
    one = len(spares.surplus) == 1
    amount = per_period(model, saving.cost)
    if cost is not None:
        amount = f"{format_price(saving.cost)} of the {per_period(model, cost)}"
    if not saving.with_them:
        why = "no service needs"
    elif not (judged := _judged(model, saving)):
        why = f"{'avoids' if one else 'avoid'} less expected loss than that"
    else:
        bases = {saving.with_them[name].basis for name in judged}
        figure = FIGURE_NAMES[bases.pop()] if len(bases) == 1 else "any target"
        why = f"{'adds' if one else 'add'} nothing to {figure}"
    sentences = [f"{amount} goes to {listed(spares.surplus, _MOST_NAMED)}, which {why}."]
    sentences += _gains(model, saving, "It" if one else "They", "s" if one else "")
    # A spare inside the surplus goes with it. Any other that adds nothing does so only while the surplus is there.
    rivals = [it for it in spares.entries if it.worth is Worth.IDLE and it.effect.cost > 0]
    gone = set(saving.nodes)
    if spares.complete and (others := [it.node_id for it in rivals if it.node_id not in gone]):
        sentences.append(f"{listed(others, 4)} could go instead, but not together with {'it' if one else 'them'}.")
    return sentences


def spares_sentences(model: Model, spares: Spares, cost: Decimal | None) -> list[str]:
    """The answer to "are the spares worth their price?"."""
    sentences = surplus_sentences(model, spares, cost)
    paid = [it for it in spares.entries if it.effect.cost > 0 and it.worth is not Worth.LEFT_OUT]
    optional = [it for it in spares.entries if model.nodes[it.node_id].optional and it.node_id not in spares.surplus]
    if 0 < len(optional) <= _MOST_NAMED:
        sentences.append(spare_sentence(model, optional[0]))
    elif not sentences and paid and spares.complete and all(it.worth in _USEFUL for it in paid):
        gain = "avoids more loss than it costs, or raises" if has_downtime_cost(model) else "raises"
        sentences.append(f"Every paid spare {gain} a figure that a service is judged on.")
    if not spares.complete:
        sentences.append(f"The work stopped early with {counted(len(spares.entries), 'spare')} weighed.")
    elif not spares.entries:
        sentences.append("There is no spare: without any one part, some service is down.")
    return sentences


def spare_sentence(model: Model, spare: Spare) -> str:
    """What one spare costs, what it adds, and what follows."""
    node_id, worth, effect = spare
    absent = worth is Worth.LEFT_OUT
    price = f"{'at least ' if effect.unpriced else ''}{per_period(model, effect.cost)}"
    costs = f"{'would cost' if absent else 'costs'} {price}" if effect.cost else "has no price of its own"
    opening = (
        f"{node_id} is left out. {'At its present levels it' if effect.cost else 'It'} {costs}"
        if absent
        else f"{node_id} {costs}"
    )
    if worth is Worth.UNNEEDED:
        return f"{opening}, and no service needs it."
    if worth is Worth.UNKNOWN:
        return f"{opening}. It cannot be judged while a figure or a price is missing, or a search is unfinished."
    pairs = [(it, effect.without_them[name]) for name, it in effect.with_them.items()]
    if all(more.exact and less.exact and more.guaranteed == less.guaranteed for more, less in pairs):
        opening += f", and {'would add' if absent else 'adds'} nothing to the guarantee"
    sentences = [f"{opening}."]
    sentences += _gains(model, effect, "It would" if absent else "It", "" if absent else "s")
    if worth is Worth.NEEDED:
        lost = [name for name, it in effect.with_them.items() if it.met and not effect.without_them[name].met]
        sentences.append(f"Without it, the target of {listed(lost)} is missed.")
    elif worth is Worth.MARGIN:
        sentences.append("The targets that it adds to are met without it.")
    elif worth is Worth.PAYS:
        sentences.append("It is worth its price.")
    elif effect.cost > 0 and effect.loss_avoided and not effect.unpriced:
        lifts_a_miss = any(less.met is False and raises(more, less, more.basis) for more, less in pairs)
        if effect.loss_avoided > effect.cost:
            sentences.append("It would be worth its price.")
        elif not lifts_a_miss:
            sentences.append("It is not worth its price.")
    return " ".join(sentences)


class SpareRows:
    """The columns of a table of spares, and a row for any spare and service."""

    def __init__(self, model: Model) -> None:
        self._model, self._losses, self._several = model, has_downtime_cost(model), len(model.services) > 1
        avoided = price_column(model, "Loss avoided", "The expected loss of all services that it prevents.")
        self.columns = (
            Column("Spare"),
            price_column(model, "Price", "With all that only it needs, and the discounts that it brings."),
            *([avoided] if self._losses else []),
            Column("Verdict", hint="Each spare is weighed alone, with all the others in place."),
            *([Column("Service", hint="The one that it adds most to comes first.")] if self._several else []),
            Column("Adds to the guarantee", hint="The figure without it, and with it."),
            Column("Adds to the expected figure", hint="The figure without it, and with it."),
        )

    def services(self, spare: Spare, *, every: bool) -> Sequence[str | None]:
        """Those that get a row."""
        ranked = _by_gain(spare.effect)
        return (ranked if every else ranked[:1]) or [None]

    def row(self, spare: Spare, service: str | None, *, every: bool) -> Row:
        node_id, worth, effect = spare
        price = price_cell(effect.cost or None)
        others = 0 if every else len(effect.with_them) - 1
        loss = None if effect.loss_avoided is None else rounded_forecast(effect.loss_avoided)
        verdict = "not worth its price" if worth is Worth.IDLE and loss else _VERDICTS[worth]
        if worth is Worth.PAYS and not effect.cost:
            verdict = "lowers the expected loss"
        name = NONE if service is None else Cell(f"{service} (and {others:,} more)" if others else service)
        return (
            Cell(node_id),
            Cell(f"≥ {format_price(effect.cost)}", effect.cost) if effect.unpriced else price,
            *([price_cell(loss)] if self._losses else []),
            Cell(verdict),
            *([name] if self._several else []),
            *(NONE if service is None else _gain_cell(effect, service, basis) for basis in Basis),
        )


def spares_table(model: Model, spares: Spares, *, every_service: bool = False) -> Table:
    """A row for each spare, with the service that it adds most to; or else one for each service that it can affect."""
    rows = SpareRows(model)
    pairs = ((spare, name) for spare in spares.entries for name in rows.services(spare, every=every_service))
    return Table("Spares", rows.columns, [rows.row(spare, name, every=every_service) for spare, name in pairs])


def spares_json(spares: Spares) -> dict[str, Any]:
    """The value of the key "spares" in the JSON of `a2thos optimise`."""
    from a2thos_gui.reporting.json_output import never_above

    def amount(price: Decimal | None) -> float | None:
        return None if price is None else int(price) if price == int(price) else float(price)

    def figures(result: NodeResult) -> dict[str, Any]:
        guaranteed = never_above(result.guaranteed)
        return {"guaranteed": guaranteed, "exact": result.exact, "expected": result.expected, "met": result.met}

    def entry(spare: Spare) -> dict[str, Any]:
        effect = spare.effect
        return {
            "worth": spare.worth.value,
            "cost": amount(effect.cost),
            "loss_avoided": amount(effect.loss_avoided),
            "nodes": effect.nodes,
            "with": {name: figures(result) for name, result in effect.with_them.items()},
            "without": {name: figures(result) for name, result in effect.without_them.items()},
        }

    return {
        "surplus": spares.surplus,
        "saving": amount(spares.saving.cost) if spares.saving else 0,
        "complete": spares.complete,
        "each": {spare.node_id: entry(spare) for spare in spares.entries},
    }


def _judged(model: Model, effect: Effect) -> list[str]:
    """The affected services that go by a figure, and not by their loss alone."""
    nodes = model.nodes
    return [name for name in effect.with_them if nodes[name].target is not None or not nodes[name].downtime_cost]


def _gains(model: Model, effect: Effect, subject: str, ending: str) -> list[str]:
    """A sentence on the figures that the nodes raise and the loss that they avoid, if there is any."""
    gains = []
    for service in _by_gain(effect)[:1]:
        whose = f" of {service}" if len(model.services) > 1 else ""
        raised = [it for it in Basis if raises(effect.with_them[service], effect.without_them[service], it)]
        steps = [f"{FIGURE_NAMES[it]}{whose} from {_gain_cell(effect, service, it).text}" for it in raised]
        gains += [f"raise{ending} {' and '.join(steps)}"] if steps else []
    if effect.loss_avoided:
        gains.append(f"avoid{ending} {per_period(model, rounded_forecast(effect.loss_avoided))} of expected loss")
    return [f"{subject} {', and '.join(gains)}."] if gains else []


def _by_gain(effect: Effect) -> list[str]:
    """The services: first those whose target hangs on the nodes, then by the gain in each figure."""

    def gain(name: str) -> tuple[object, ...]:
        more, less = effect.with_them[name], effect.without_them[name]
        expected = (less.expected_unavailability or 0) - (more.expected_unavailability or 0)
        return more.met != less.met, more.guaranteed - less.guaranteed, expected

    return sorted(effect.with_them, key=gain, reverse=True)


def _gain_cell(effect: Effect, service: str, basis: Basis) -> Cell:
    more, less = effect.with_them[service], effect.without_them[service]
    high, low = map(guarantee_cell if basis is Basis.GUARANTEED else expected_figure_cell, (more, less))
    if high.value is None or low.value is None:
        return NONE
    if not raises(more, less, basis) and (basis is Basis.EXPECTED or (more.exact and less.exact)):
        return Cell("nothing", 0.0)
    return Cell(f"{low.text} to {high.text}", float(high.value) - float(low.value))
