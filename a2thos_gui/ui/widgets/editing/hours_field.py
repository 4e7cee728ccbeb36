"""A field for hours of the week."""

from fractions import Fraction

from a2thos_gui.errors import InputError
from a2thos_gui.periods.hours import ALWAYS, NEVER, Hours
from a2thos_gui.text.hours import format_hour_count, format_hours, hours_entries, hours_of, parse_weekly_hours
from a2thos_gui.ui.widgets.editing.fields import Field, says_none
from a2thos_gui.ui.widgets.week_picture import WeekPicture


class HoursField(Field):
    """Hours as people write them, echoed as a picture. `entered` gives them as the model holds them."""

    def __init__(self, name: str, empty: Hours = ALWAYS) -> None:
        """`empty` is what no text stands for: `ALWAYS` or `NEVER`."""
        super().__init__(name, self._read_hours)
        self._empty = empty
        self.picture = WeekPicture()
        self.column.insertWidget(1, self.picture)
        self.edit.setToolTip("Type days and then times, such as Mon-Fri 8-18, Sat 22-2; Sun 2-6, or 24x7")
        self.set_hours(())

    def set_hours(self, entries: tuple[str, ...] | None) -> None:
        """None stands for several nodes whose hours differ."""
        example = "24x7, or such as Mon-Fri 8-18" if self._empty else "none, or such as Sun 2-6"
        self.edit.setPlaceholderText("Several" if entries is None else example)
        self.set_text(format_hours(hours_of(entries or (), NEVER)))

    def _read_hours(self, text: str) -> tuple[object, str]:
        if not text.strip() or (self._empty == NEVER and says_none(text)):
            return (), ""
        hours = parse_weekly_hours(text)
        length = f"{format_hour_count(Fraction(hours.bit_count(), 60))} a week"
        return () if hours == self._empty else hours_entries(hours), length

    def _echo(self) -> None:
        super()._echo()
        try:
            self.picture.show_hours(parse_weekly_hours(self.text))
        except InputError:
            self.picture.show_hours(NEVER)
        # While hours are half typed the picture keeps its room, so that nothing jumps.
        self.picture.setVisible(bool(self.text.strip()))
