"""The top level of the model file. The values inside it are the model's own."""

from fractions import Fraction
from typing import Literal

from msgspec import field

from a2thos_gui.model.catalogue import Bundle, Catalogue
from a2thos_gui.model.graph import Basis, Node, Point, Scenario
from a2thos_gui.model.groups import Group
from a2thos_gui.model.terms import JointSla
from a2thos_gui.model.usage import Function, UserClass
from a2thos_gui.model.value import Value
from a2thos_gui.periods.frames import Frame

SUFFIX = ".a2thos"
FORMAT = "a2thos"
VERSION = 2
"""The newest that can be read."""

DRAFT = "draft"
"""The node key that lets a drawing be saved while a k-of-n node is still short of dependencies."""


class ModelRecord(Value, frozen=True, kw_only=True):
    """An A²THOS model file."""

    schema: str = field(default="", name="$schema")
    format: Literal["a2thos"]
    version: Literal[1, 2]
    name: str = ""
    note: str = ""
    period: Frame = Frame.MONTH
    currency: str = ""
    basis: Basis = Basis.GUARANTEED
    common_cause: Fraction = field(default_factory=Fraction)
    time_zone: str = ""
    doubts: tuple[str, ...] = ()
    catalogues: dict[str, Catalogue] = field(default_factory=dict)
    bundles: tuple[Bundle, ...] = ()
    joint_slas: tuple[JointSla, ...] = ()
    nodes: tuple[Node, ...]
    scenarios: tuple[Scenario, ...] = ()
    functions: tuple[Function, ...] = ()
    user_classes: tuple[UserClass, ...] = ()
    groups: tuple[Group, ...] = ()
    layout: dict[str, Point] = field(default_factory=dict)


SHARED_FIELDS = tuple(name for name in ModelRecord.__struct_fields__ if name not in ("schema", "format", "version"))
"""The fields that `Model` has too."""
