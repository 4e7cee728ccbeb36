"""The former home of two functions that now live in `text.prices`."""

from a2thos_gui.text.prices import parse_price as parse_price
from a2thos_gui.text.prices import same_currency as same_currency
