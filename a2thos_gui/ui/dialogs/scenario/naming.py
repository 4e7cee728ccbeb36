"""A name for a scenario that the user left unnamed."""

from collections.abc import Sequence

from a2thos_gui.model.catalogue import Level, Option
from a2thos_gui.model.graph import Model, Scenario
from a2thos_gui.reporting.choice import FIGURE_NAMES
from a2thos_gui.text.figures import format_percent, format_proportion
from a2thos_gui.text.hours import hours_of, short_hours
from a2thos_gui.text.lists import counted
from a2thos_gui.text.prices import format_price


def suggested_name(model: Model, scenario: Scenario) -> str:
    changes = [
        *(_offer(name, model.catalogues[name].levels, it.levels) for name, it in scenario.catalogues.items()),
        *(_offer(name, model.nodes[name].options, it) for name, it in scenario.options.items()),
        *(
            f"{name} without a target" if target is None else f"{name} promised {format_percent(target)}"
            for name, target in scenario.targets.items()
        ),
        *(
            f"{name} not known" if figure is None else f"{name} at {format_percent(figure)}"
            for name, figure in scenario.availability.items()
        ),
        *(f"{name} takes {level}" for name, level in scenario.choices.items()),
        *(f"{'Without' if out else 'With'} {name}" for name, out in scenario.left_out.items()),
        *(f"{name} {'optional' if it else 'not optional'}" for name, it in scenario.optional.items()),
        *(
            f"{name} with no cost of downtime"
            if cost is None
            else f"{name} at {format_price(cost, model.currency)} an hour"
            for name, cost in scenario.downtime_cost.items()
        ),
        *(f"{name} judged on {FIGURE_NAMES[basis or model.basis]}" for name, basis in scenario.basis.items()),
        *(f"{name} needed {short_hours(hours_of(hours))}" for name, hours in scenario.service_hours.items()),
        *(f"Other terms for {name}" for name in scenario.terms),
        *(f"{name} as measured" for name in scenario.measured),
        *([] if scenario.joint_slas is None else ["Other joint SLAs"]),
        *([] if (share := scenario.common_cause) is None else [f"Common cause {format_proportion(float(share))}"]),
    ]
    if len(changes) > 1:
        return f"{changes[0]} and {counted(len(changes) - 1, 'other change')}"
    return changes[0] if changes else "No change"


def _offer(source: str, before: Sequence[Level | Option], after: Sequence[Level | Option]) -> str:
    added = [level for level in after if level not in before]
    if len(added) == 1 and len(after) == len(before) + 1:
        return f"{source} also at {format_percent(added[0].availability)}"
    return f"New offer for {source}"
