"""The report as one HTML page that needs no other file, no network and no script."""

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from a2thos_gui.reporting.document import ReportDocument
from a2thos_gui.reporting.palette import LIGHT
from a2thos_gui.reporting.paper import A4_TURNED, fit_to_paper
from a2thos_gui.reporting.pictures.picture import FONT_FAMILIES
from a2thos_gui.reporting.pictures.svg import to_svg
from a2thos_gui.resources import resource_path
from a2thos_gui.text.escaping import in_sentence


def html_page(document: ReportDocument) -> str:
    environment = Environment(
        loader=FileSystemLoader(resource_path("templates")),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters |= {
        "kind": lambda block: type(block).__name__,
        "text": in_sentence,
        "turned": lambda picture: fit_to_paper(picture.width, picture.height)[0] == A4_TURNED,
        "svg": lambda picture: Markup(to_svg(picture)),
    }
    return environment.get_template("report.html").render(report=document, palette=LIGHT, fonts=FONT_FAMILIES)
