"""The icon of each kind of new node."""

from PySide6.QtGui import QIcon

from a2thos_gui.model.edits.structure import NodeTemplate
from a2thos_gui.ui.icons import icon

_ICONS = {
    NodeTemplate.SERVICE: "service",
    NodeTemplate.PART: "part",
    NodeTemplate.AND: "and",
    NodeTemplate.OR: "or",
    NodeTemplate.K_OF_N: "k-of-n",
}


def template_icon(kind: NodeTemplate) -> QIcon:
    return icon(_ICONS[kind])
