"""The icon of each kind of new node."""

from PySide6.QtGui import QIcon

from a2thos_gui.model.restructure import Kind
from a2thos_gui.ui.icons import icon

_ICONS = {Kind.SERVICE: "service", Kind.PART: "part", Kind.AND: "and", Kind.OR: "or", Kind.K_OF_N: "k-of-n"}


def kind_icon(kind: Kind) -> QIcon:
    return icon(_ICONS[kind])
