"""The fields for the small print of a figure, and a dialog round them."""

from collections.abc import Callable, Collection

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QDialog, QLayout, QWidget

from a2thos_gui.model.terms import NO_TERMS, HourCount, Terms
from a2thos_gui.model.terms_wording import describe_terms
from a2thos_gui.periods.frames import Frame
from a2thos_gui.periods.hours import NEVER
from a2thos_gui.text.hours import format_hour_count, parse_allowance
from a2thos_gui.ui.widgets.actions import closing_buttons
from a2thos_gui.ui.widgets.boxes import column
from a2thos_gui.ui.widgets.editing.choice_box import SEVERAL, TickBox, common
from a2thos_gui.ui.widgets.editing.fields import Field, finish_typing, says_none
from a2thos_gui.ui.widgets.editing.form import captioned
from a2thos_gui.ui.widgets.editing.hours_field import HoursField
from a2thos_gui.ui.widgets.text import Hint, plain_label


class TermsEditor(QWidget):
    """One figure's terms, or those of several at once. It fits a narrow panel."""

    edited = Signal(object)
    """The whole `Terms`, after each confirmed change. For use while it shows one figure's."""
    key_edited = Signal(str, object)
    """The field of `Terms` that was changed, and its value."""

    def __init__(self) -> None:
        super().__init__()
        self._terms = NO_TERMS
        self._frame: Frame | None = None
        self.covered = HoursField("Covered hours")
        self.covered.entered.connect(lambda hours: self._change("covered_hours", hours))
        self.windows = HoursField("Maintenance windows", NEVER)
        self.windows.entered.connect(lambda hours: self._change("maintenance_windows", hours))
        self.allowance = Field("Maintenance allowance", self._read_allowance)
        self.allowance.entered.connect(lambda hours: self._change("maintenance_allowance", hours))
        self.billing = TickBox(
            "Own billing period", "Its months, or other time frames, do not start with the calendar's"
        )
        self.billing.ticked.connect(lambda own: self._change("aligned", not own))
        fields = (
            captioned("Covered hours", self.covered, "The SLA promises nothing outside these hours"),
            captioned("Maintenance windows", self.windows, "It may be down throughout these hours, every week"),
            captioned("Maintenance allowance", self.allowance, "Planned work at any time, on top of the figure"),
        )
        self.setLayout(column(*fields, self.billing, spacing=6))
        self.setFocusProxy(self.covered)

    def set_terms(self, terms: Terms | None, frame: Frame | None) -> None:
        """`frame` is the time frame of the figure, which the allowance is for."""
        self.set_several([terms or NO_TERMS], frame)

    def set_several(self, several: Collection[Terms], frame: Frame | None) -> None:
        """Show what they have in common. `frame` is None if their time frames differ."""
        self._terms, self._frame = next(iter(several)), frame
        first = self._terms
        self.covered.set_hours(first.covered_hours if all(it.covered == first.covered for it in several) else None)
        same_windows = all(it.windows == first.windows for it in several)
        self.windows.set_hours(first.maintenance_windows if same_windows else None)
        differ = common(it.allowance for it in several) is SEVERAL
        self.allowance.set_text("" if differ or not first.allowance else format_hour_count(first.allowance))
        self.allowance.edit.setPlaceholderText("Several" if differ else "none, or such as 4 h")
        self.billing.show_state(common(not it.aligned for it in several))

    def terms(self) -> Terms:
        """As confirmed so far: see `finish_typing`."""
        return self._terms

    def _read_allowance(self, text: str) -> tuple[object, str]:
        if says_none(text) or not (hours := parse_allowance(text, self._frame)):
            return None, ""
        allowance = HourCount(hours)
        return allowance, describe_terms(Terms(maintenance_allowance=allowance), self._frame)

    def _change(self, key: str, value: object) -> None:
        terms = self._terms = self._terms.replace(**{key: value})
        self.key_edited.emit(key, value)
        self.edited.emit(terms)


class TermsDialog(QDialog):
    """Hands the terms to `take` on OK. None means that there are none, so those that are `inherited` hold."""

    def __init__(
        self,
        parent: QWidget,
        subject: str,
        terms: Terms | None,
        frame: Frame | None,
        take: Callable[[Terms | None], None],
        *,
        inherited: Terms | None = None,
        remark: str = "",
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Terms of {subject}")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._take, self._inherited, self._frame = take, inherited, frame
        self.editor = TermsEditor()
        self.editor.set_terms(terms or inherited, frame)
        self.own = TickBox("Terms of its own", "Without this, it has the terms of its catalogue or of its node")
        self.own.setChecked(terms is not None)
        self.own.ticked.connect(self._set_own)
        self.editor.edited.connect(lambda: self.own.setChecked(True))
        introduction = plain_label("What the contract leaves out of its percentage.", muted=True)
        introduction.setMinimumWidth(340)
        buttons, _ = closing_buttons(self, "OK")
        hint = Hint()
        layout = column(introduction, self.own, self.editor, hint, buttons, spacing=10, margins=(16, 14, 16, 14))
        layout.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)
        self.setLayout(layout)
        hint.say(remark)
        self.own.setVisible(inherited is not None)
        self.editor.setFocus()

    def accept(self) -> None:
        if finish_typing(self):
            terms = self.editor.terms()
            # Empty terms are kept only where they stand in the place of others.
            keep = terms != NO_TERMS if self._inherited is None else self.own.isChecked()
            self._take(terms if keep else None)
            super().accept()

    def _set_own(self, own: bool) -> None:
        if not own:
            self.editor.set_terms(self._inherited, self._frame)
