from a2thos_gui.model.edits.references import delete_nodes, rename_node
from tests.support import known_model


def test_the_view_follows_a_rename_and_its_undo(workspace):
    view = workspace.view
    workspace.document.reset(known_model("running-example"))
    view.select(["Service2"])
    view.isolate("Service2")
    workspace.try_edit("Rename", lambda model: rename_node(model, "Service2", "Mail"))
    assert (view.selection, view.service, view.isolated) == (("Mail",), "Mail", "Mail")
    workspace.document.undo_stack.undo()
    assert (view.selection, view.service, view.isolated) == (("Service2",), "Service2", "Service2")


def test_no_listener_meets_a_deleted_node(workspace):
    view, seen = workspace.view, []
    workspace.document.reset(known_model("running-example"))
    view.select(["Srv1", "Srv2"])
    view.isolate("Srv1")
    for signal in (view.display_changed, view.selection_changed):
        signal.connect(lambda: seen.append((view.selection, view.isolated)))
    workspace.try_edit("Delete", lambda model: delete_nodes(model, ["Srv1"]))
    assert seen == [(("Srv2",), None)] * 2


def test_another_document_starts_with_nothing_selected(workspace):
    model = known_model("running-example")
    workspace.document.reset(model)
    workspace.view.select(["Service2"])
    workspace.document.reset(model)
    assert (workspace.view.selection, workspace.view.service) == ((), "Service1")
