"""Charts that follow the theme and answer to the pointer and the keyboard."""

from a2thos_gui.ui.widgets.charts.axis import Axis
from a2thos_gui.ui.widgets.charts.bar import Bar, BarChart
from a2thos_gui.ui.widgets.charts.line import Guide, LineChart, Point, Series

__all__ = ["Axis", "Bar", "BarChart", "Guide", "LineChart", "Point", "Series"]
