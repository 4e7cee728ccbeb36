"""The two classic diagrams of one service."""

from enum import StrEnum

from a2thos_gui.estimates.figures import own_figures, without_failing_estimates
from a2thos_gui.model.graph import Model
from a2thos_gui.reporting.palette import Palette
from a2thos_gui.reporting.pictures.block_diagram import block_diagram
from a2thos_gui.reporting.pictures.fault_tree import fault_tree
from a2thos_gui.reporting.pictures.picture import Picture
from a2thos_gui.reporting.pictures.unfolding import unfold
from a2thos_gui.runtime.control import Control


class DiagramKind(StrEnum):
    FAULT_TREE = "Fault tree"
    BLOCKS = "Block diagram"


def diagram_picture(model: Model, service: str, diagram: DiagramKind, palette: Palette, control: Control) -> Picture:
    """Raises `Cancelled`. A part whose estimate has no answer is drawn as having no figure."""
    needed = {node_id: model.nodes[node_id] for node_id in model.below([service])}
    needed |= {it: node.replace(left_out=True) for it, node in needed.items() if it not in model.in_use}
    part, _ = without_failing_estimates(model.replace(nodes=needed, joint_slas=()), control)
    branches = unfold(part, own_figures(part, control), service)
    control.check()
    return fault_tree(branches, palette) if diagram is DiagramKind.FAULT_TREE else block_diagram(branches, palette)
