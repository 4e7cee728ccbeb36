"""The top level of the model file. The values inside it are the model's own."""

from typing import Literal

from msgspec import field

from a2thos_gui.model.catalogue import Bundle, Catalogue
from a2thos_gui.model.graph import Node, Point, Scenario
from a2thos_gui.model.usage import Function, UserClass
from a2thos_gui.model.value import Value
from a2thos_gui.periods.frames import Frame

SUFFIX = ".a2thos"
FORMAT = "a2thos"
VERSION = 1

DRAFT = "draft"
"""The node key that lets a drawing be saved while a k-of-n node is still short of dependencies."""


class ModelRecord(Value, frozen=True, kw_only=True):
    """An A²THOS model file."""

    schema: str = field(default="", name="$schema")
    format: Literal["a2thos"]
    version: Literal[1]
    name: str = ""
    note: str = ""
    period: Frame = Frame.MONTH
    currency: str = ""
    catalogues: dict[str, Catalogue] = field(default_factory=dict)
    bundles: tuple[Bundle, ...] = ()
    nodes: tuple[Node, ...]
    scenarios: tuple[Scenario, ...] = ()
    functions: tuple[Function, ...] = ()
    user_classes: tuple[UserClass, ...] = ()
    layout: dict[str, Point] = field(default_factory=dict)


SHARED_FIELDS = tuple(name for name in ModelRecord.__struct_fields__ if name not in ("schema", "format", "version"))
"""The fields that `Model` has too."""
