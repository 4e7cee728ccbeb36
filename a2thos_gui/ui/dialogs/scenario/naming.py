"""A name for a scenario that the user left unnamed."""

from collections.abc import Sequence

from a2thos_gui.model.catalogue import Level, Option
from a2thos_gui.model.graph import Model, Scenario
from a2thos_gui.text.figures import format_percent
from a2thos_gui.text.lists import counted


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
    ]
    if len(changes) > 1:
        return f"{changes[0]} and {counted(len(changes) - 1, 'other change')}"
    return changes[0] if changes else "No change"


def _offer(source: str, before: Sequence[Level | Option], after: Sequence[Level | Option]) -> str:
    added = [level for level in after if level not in before]
    if len(added) == 1 and len(after) == len(before) + 1:
        return f"{source} also at {format_percent(added[0].availability)}"
    return f"New offer for {source}"
