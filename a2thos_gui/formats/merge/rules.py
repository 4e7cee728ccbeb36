"""What a merge does with each field of a node and of the model. A new field needs one line here."""

from enum import Enum, auto
from typing import Any, NamedTuple

from a2thos_gui.model.graph import Model, Node


class MergeRule(Enum):
    """Whose value holds where the model and the file both have the thing. What the file leaves out always stays."""

    MODEL_WINS = auto()
    """The file only fills in a blank."""
    FILE_WINS = auto()
    USER_DECIDES = auto()
    """The file fills in a blank. A value that differs is listed, and taken with `ImportOptions.replace_figures`."""
    FIGURE = auto()
    """A node's fields with this rule say together what it promises. When the file gives a figure, they are compared
    and replaced as one, and the user decides."""
    WITH_FIGURE = auto()
    """It is replaced whenever the node's figure is, but is no difference by itself."""
    UNION = auto()
    """A list of the model's. The file's entries are added, and replace those with the same id or else name."""
    ADD_UP = auto()
    """A list of texts. The file's are added, without repeats."""
    SPECIAL = auto()
    """The merge has code for this very field."""


class NodeRule(NamedTuple):
    merge: MergeRule
    of_service: bool = False
    """It describes the node with all that it needs, as a target does, and not the node's own failures. When a cycle
    is merged it stays with the name, while the other fields move to "… itself"."""


NODE_RULES = {
    "id": NodeRule(MergeRule.SPECIAL),
    "gate": NodeRule(MergeRule.SPECIAL),
    "k": NodeRule(MergeRule.SPECIAL),
    "depends_on": NodeRule(MergeRule.SPECIAL),
    "availability": NodeRule(MergeRule.FIGURE),
    "per": NodeRule(MergeRule.SPECIAL),
    "terms": NodeRule(MergeRule.USER_DECIDES),
    "measured": NodeRule(MergeRule.USER_DECIDES),
    "estimate": NodeRule(MergeRule.FIGURE),
    "catalogue": NodeRule(MergeRule.SPECIAL),
    "options": NodeRule(MergeRule.SPECIAL),
    "contract": NodeRule(MergeRule.WITH_FIGURE),
    "pinned": NodeRule(MergeRule.FILE_WINS),
    "excluded": NodeRule(MergeRule.FILE_WINS),
    "target": NodeRule(MergeRule.USER_DECIDES, of_service=True),
    "basis": NodeRule(MergeRule.USER_DECIDES, of_service=True),
    "service_hours": NodeRule(MergeRule.USER_DECIDES, of_service=True),
    "downtime_cost": NodeRule(MergeRule.USER_DECIDES, of_service=True),
    "optional": NodeRule(MergeRule.FILE_WINS),
    "left_out": NodeRule(MergeRule.FILE_WINS),
    "kind": NodeRule(MergeRule.MODEL_WINS, of_service=True),
    "note": NodeRule(MergeRule.MODEL_WINS, of_service=True),
    "doubts": NodeRule(MergeRule.ADD_UP, of_service=True),
    "log_names": NodeRule(MergeRule.ADD_UP),
}

MODEL_RULES = {
    "nodes": MergeRule.SPECIAL,
    "name": MergeRule.MODEL_WINS,
    "note": MergeRule.MODEL_WINS,
    "period": MergeRule.SPECIAL,
    "currency": MergeRule.MODEL_WINS,
    "basis": MergeRule.MODEL_WINS,
    "common_cause": MergeRule.MODEL_WINS,
    "time_zone": MergeRule.MODEL_WINS,
    "doubts": MergeRule.ADD_UP,
    "joint_slas": MergeRule.UNION,
    "groups": MergeRule.SPECIAL,
    "catalogues": MergeRule.SPECIAL,
    "bundles": MergeRule.SPECIAL,
    "scenarios": MergeRule.UNION,
    "functions": MergeRule.UNION,
    "user_classes": MergeRule.UNION,
    "layout": MergeRule.SPECIAL,
}

BLANK_NODE = Node("")
_BLANK_MODEL = Model()


def given_fields(value: Node | Model) -> dict[str, Any]:
    """The fields that are not at their defaults."""
    blank = BLANK_NODE if isinstance(value, Node) else _BLANK_MODEL
    return {name: given for name in value.__struct_fields__ if (given := getattr(value, name)) != getattr(blank, name)}


def node_defaults(*rules: MergeRule) -> dict[str, Any]:
    """Name → default, for each node field that has one of these rules."""
    return {name: getattr(BLANK_NODE, name) for name, rule in NODE_RULES.items() if rule.merge in rules}
