"""The icon of each kind of new node."""

from PySide6.QtGui import QIcon

from a2thos_gui.model.edits.structure import NodeTemplate
from a2thos_gui.ui.icons import icon


def template_icon(kind: NodeTemplate) -> QIcon:
    return icon(kind.name.lower().replace("_", "-"))
