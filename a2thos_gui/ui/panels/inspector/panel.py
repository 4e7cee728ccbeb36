"""The inspector follows the selection, and sees to it that typed text goes to the nodes it was typed for."""

from collections.abc import Callable
from functools import cached_property, partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QDialog, QFrame, QScrollArea, QWidget

from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.ui.dialogs.model.bundles import BundleDialog
from a2thos_gui.ui.dialogs.model.catalogues import CatalogueDialog
from a2thos_gui.ui.dialogs.model.settings import SettingsForm
from a2thos_gui.ui.panels.inspector.inspected_nodes import InspectedNodes
from a2thos_gui.ui.panels.inspector.node_page import NodePage
from a2thos_gui.ui.widgets.actions import make_button
from a2thos_gui.ui.widgets.boxes import column, row, widget_of
from a2thos_gui.ui.widgets.editing.fields import Field, NoteField, finish_typing
from a2thos_gui.ui.widgets.editing.fold import Fold
from a2thos_gui.ui.widgets.text import Hint, heading

_NODES_SHOWN_AT_ONCE = 50
_PAUSE_MILLISECONDS = 120
"""A rubber band over more nodes than that changes the selection with every frame, so the inspector waits for it."""


class Inspector(QScrollArea):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAccessibleName("Inspector")
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setMinimumWidth(260)
        self._workspace = workspace
        self._inspected = InspectedNodes(workspace, self._follow)
        self._drafts: dict[tuple[str, ...], dict[Field | NoteField, str]] = {}
        """Text that could not be applied, waiting for its nodes to be selected again."""
        self.settings = SettingsForm(workspace)
        self.settings.judging.opened.connect(partial(self._scroll_to, self.settings.judging))
        self._model_page = self._build_model_page()
        self._column = column(self._model_page, None, spacing=6, margins=(10, 4, 10, 10))
        self._content = widget_of(self._column)
        self.setWidget(self._content)
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MILLISECONDS)
        self._pause.timeout.connect(self._refresh)
        workspace.view.selection_ending.connect(self.finish_typing)
        workspace.view.selection_changed.connect(self._follow)
        workspace.view.preview_changed.connect(self._follow)
        workspace.document.content_changed.connect(self._follow)
        workspace.document.closing.connect(self._forget)
        workspace.results.changed.connect(self._follow)

    @cached_property
    def page(self) -> NodePage:
        """Built when a node is first selected, which keeps the start quick."""
        page = NodePage(self._inspected, self._content)
        self._column.insertWidget(0, page)
        page.hide()
        for fold in page.folds:
            fold.opened.connect(partial(self._scroll_to, fold))
        return page

    def finish_typing(self) -> None:
        if not finish_typing(self):
            field = next(field for field in self.findChildren(Field) if field.typed)
            what = f"{field.edit.accessibleName()} of {self._inspected.title}"
            self._workspace.notice.emit(f"{what} is unchanged. {field.echo.text()}")

    def unapplied(self) -> list[str]:
        """The nodes for which something has been typed that is unfinished or cannot be read."""
        subjects: list[object] = [*self._drafts]
        if self._page_is_built:
            subjects += self.page.supplier.options.drafts
            subjects += [self._inspected.ids for field in self.page.findChildren(Field) if field.typed]
        node_ids = (node_id for ids in subjects if isinstance(ids, tuple) for node_id in ids)
        return [node_id for node_id in dict.fromkeys(node_ids) if node_id in self._workspace.model.nodes]

    def start_typing(self) -> None:
        self._refresh()
        field = self.page.figures.availability if self._inspected.ids else self.settings.name
        field.setFocus()
        field.edit.selectAll()

    def start_typing_terms(self) -> None:
        self.page.terms.set_open(True)
        self._refresh()
        self.page.terms.editor.setFocus()
        self._scroll_to(self.page.terms)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()

    def _build_model_page(self) -> QWidget:
        hint = Hint("Select a node to type its availability, target and prices.")
        catalogues = make_button("Catalogues…", partial(self._open, CatalogueDialog), icon="catalogue")
        bundles = make_button("Bundles…", partial(self._open, BundleDialog), icon="bundle")
        buttons = row(catalogues, bundles, spacing=10)
        return widget_of(column(hint, heading("This model", 1.15), self.settings, buttons, spacing=10))

    def _scroll_to(self, fold: Fold) -> None:
        # Later, once the layout has made room for it.
        QTimer.singleShot(30, self, lambda: self.ensureWidgetVisible(fold, 0, 0))

    def _open(self, dialog: Callable[[QWidget, Workspace], QDialog]) -> None:
        dialog(self.window(), self._workspace).open()

    def _follow(self) -> None:
        selection, shown = self._workspace.view.selection, self._inspected.ids
        if len(selection) == len(shown) == 1 and shown[0] not in self._workspace.model.nodes:
            # The node has been renamed; had it been deleted, nothing would be selected.
            self._inspected.ids = selection
            self.page.supplier.options.rename_subject(selection)
        if len(selection) > _NODES_SHOWN_AT_ONCE:
            self._pause.start()
        elif self.isVisible() or not selection:
            self._refresh()

    def _refresh(self) -> None:
        self._pause.stop()
        selection = self._workspace.view.selection
        moved = selection != self._inspected.ids
        if moved:
            self._set_typing_aside()
            self._inspected.ids = selection
        self._model_page.setVisible(not selection)
        if not selection:
            self.settings.refresh()
            if moved:
                self.page.hide()
        else:
            self.page.refresh()
            self.page.show()
        for field, text in self._drafts.pop(selection, {}).items():
            field.type_text(text)
            for fold in self.findChildren(Fold):
                fold.show_unfinished()

    @property
    def _page_is_built(self) -> bool:
        return "page" in vars(self)

    def _set_typing_aside(self) -> None:
        fields: list[Field | NoteField] = [*self.findChildren(Field), *self.findChildren(NoteField)]
        if typed := {field: field.text for field in fields if field.typed}:
            self._drafts[self._inspected.ids] = typed
        for field in typed:
            field.revert()

    def _forget(self) -> None:
        self._set_typing_aside()
        self._drafts.clear()
        if self._page_is_built:
            self.page.supplier.forget_drafts()
