"""The former home of `text.spelling.name_meant`."""

from a2thos_gui.text.spelling import name_meant as name_meant
