"""The manual: the Markdown pages that are shipped with the application."""

import html
import re
from pathlib import Path

from PySide6.QtCore import QEvent, QSize, Qt, QUrl
from PySide6.QtGui import QDesktopServices, QImage, QKeySequence, QTextCursor, QTextDocument
from PySide6.QtWidgets import QDialog, QLineEdit, QTextBrowser, QToolBar, QWidget

from a2thos_gui.resources import resource_path
from a2thos_gui.ui.theme import colours
from a2thos_gui.ui.widgets.actions import make_action
from a2thos_gui.ui.widgets.boxes import column

_WIDEST_PICTURE = 800
_STYLE = """
h1, h2, h3 {{ margin-top: 22px; margin-bottom: 6px; }}
p, li {{ line-height: 125%; }}
a {{ color: {accent}; }}
h1 a, h2 a, h3 a, h4 a {{ color: {ink}; }}
pre {{ background-color: {canvas}; white-space: pre-wrap; }}
table {{ border-collapse: collapse; margin-top: 8px; margin-bottom: 8px; }}
th, td {{ border: 1px solid {grid}; padding: 4px 8px; }}
th {{ background-color: {canvas}; text-align: left; }}
"""


def show_manual(window: QWidget) -> None:
    manual = window.findChild(Manual) or Manual(window)
    manual.show()
    manual.raise_()
    manual.activateWindow()


def page_html(markdown: str) -> str:
    """A page as HTML, its headings named as GitHub names them, so that links to them work in both."""
    from markdown_it import MarkdownIt

    def named(heading: re.Match[str]) -> str:
        words = html.unescape(re.sub("<[^>]*>", "", heading[2])).lower()
        anchor = re.sub(r"[^\w\- ]", "", words).replace(" ", "-")
        return f'{heading[1]}<a name="{anchor}">{heading[2]}</a>{heading[3]}'

    body = MarkdownIt("commonmark").enable("table").render(markdown).replace("\n</code></pre>", "</code></pre>")
    # A paragraph's extra line height would grow with a picture in it.
    body = re.sub(r"<p>(<img [^>]*>)</p>", r'<p style="line-height: 100%">\1</p>', body)
    return re.sub(r"(<h\d>)(.*)(</h\d>)", named, body)


class Pages(QTextBrowser):
    def __init__(self) -> None:
        super().__init__(openLinks=False)
        self.setAccessibleName("Manual")
        self.document().setDocumentMargin(24)
        self._restyle()
        self.anchorClicked.connect(self._follow_link)

    def loadResource(self, kind: int, name: QUrl | str) -> object:
        path = Path(self.source().resolved(QUrl(name)).toLocalFile())
        if kind == QTextDocument.ResourceType.ImageResource.value:
            return self._picture(path)
        try:
            return page_html(path.read_text(encoding="utf-8"))
        except OSError as error:
            return f"<p>{html.escape(f'The page {path.name} cannot be read: {error.strerror}')}</p>"

    def open_page(self, url: QUrl) -> None:
        self.setSource(url, QTextDocument.ResourceType.HtmlResource)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() is QEvent.Type.PaletteChange:
            self._restyle()
            self.reload()

    def _restyle(self) -> None:
        self.document().setDefaultStyleSheet(_STYLE.format_map(vars(colours())))

    def _follow_link(self, link: QUrl) -> None:
        url = self.source().resolved(link)
        if url.isLocalFile() and url.path().endswith(".md"):
            self.open_page(url)
        else:
            QDesktopServices.openUrl(url)

    def _picture(self, path: Path) -> QImage:
        picture, scale = QImage(str(path)), self.devicePixelRatioF()
        if picture.width() > _WIDEST_PICTURE:
            picture = picture.scaledToWidth(round(_WIDEST_PICTURE * scale), Qt.TransformationMode.SmoothTransformation)
            picture.setDevicePixelRatio(scale)
        return picture


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("A²THOS manual")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(_WIDEST_PICTURE + 80, min(820, self.screen().availableSize().height() - 60))
        self.pages = Pages()
        keys = QKeySequence.StandardKey
        back = make_action(self, "Back", self.pages.backward, shortcut=keys.Back, icon="back")
        forward = make_action(self, "Forward", self.pages.forward, shortcut=keys.Forward, icon="forward")
        self.pages.backwardAvailable.connect(back.setEnabled)
        self.pages.forwardAvailable.connect(forward.setEnabled)
        self.search = QLineEdit(placeholderText="Find on this page")
        self.search.setAccessibleName("Find on this page")
        self.search.returnPressed.connect(self._find)
        self.addAction(make_action(self, "Find", self.search.setFocus, shortcut=keys.Find))
        bar = QToolBar(toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon, iconSize=QSize(18, 18))
        bar.addActions(
            [back, forward, make_action(self, "Contents", self.pages.home, shortcut="Alt+Home", icon="home")]
        )
        bar.addWidget(self.search)
        self.setLayout(column(bar, self.pages, spacing=0))
        self.pages.open_page(QUrl.fromLocalFile(str(resource_path("docs", "index.md"))))
        self.pages.setFocus()

    def _find(self) -> None:
        if not self.pages.find(self.search.text()):
            self.pages.moveCursor(QTextCursor.MoveOperation.Start)
            self.pages.find(self.search.text())
