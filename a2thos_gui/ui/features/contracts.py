"""Joint SLAs in the Model menu, and word of what any edit has done to the small print on the way."""

from functools import partial

from a2thos_gui.model.edits.terms_consequences import consequences
from a2thos_gui.model.graph import Model
from a2thos_gui.ui.dialogs.joint_slas import JointSlasDialog, add_joint_sla
from a2thos_gui.ui.feature_host import FeatureHost
from a2thos_gui.ui.widgets.actions import make_action


def install(host: FeatureHost) -> None:
    workspace, window = host.workspace, host.widget
    tip = "One promise for the selected parts together, such as 99.99% for two machines in different zones"
    add = make_action(window, "Add a &joint SLA…", partial(add_joint_sla, window, workspace), tip=tip)
    add.setObjectName("add-joint-sla")  # The canvas's context menu finds it by this name.
    tip = "List, edit and remove the promises for several parts together"
    show_all = make_action(window, "J&oint SLAs…", lambda: JointSlasDialog(window, workspace).open(), tip=tip)
    host.add_actions("model", [add, show_all])

    def follow_selection() -> None:
        add.setEnabled(bool(workspace.view.selection))

    def tell_consequences(before: Model, after: Model) -> None:
        if sentences := consequences(before, after):
            workspace.notice.emit(" ".join(sentences))

    workspace.view.selection_changed.connect(follow_selection)
    workspace.document.edited.connect(tell_consequences)
    follow_selection()
