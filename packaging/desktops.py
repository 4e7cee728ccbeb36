"""What Windows and macOS want to know of the stand-alone programs. Neither has been tried."""

import sys
from pathlib import Path

from a2thos_gui import __version__
from a2thos_gui.formats.model_file import SUFFIX
from a2thos_gui.resources import resource_path

BUNDLE_IDENTIFIER = "a2thos.application"
_MODEL_TYPE = "a2thos.model"
_ICONS = {"win32": ("ico", 256), "darwin": ("icns", 512)}


def icon_file(scratch: Path, platform: str = sys.platform) -> str | None:
    """The application's icon, written in the format that the platform's programs carry, if they carry one."""
    if platform not in _ICONS:
        return None
    from PySide6.QtCore import QSize
    from PySide6.QtGui import QImageReader

    suffix, side = _ICONS[platform]
    reader = QImageReader(str(resource_path("icons", "a2thos.svg")))
    reader.setScaledSize(QSize(side, side))
    path = str(scratch / f"a2thos.{suffix}")
    if not reader.read().save(path):
        raise OSError(f"cannot write {path}")
    return path


def info_plist() -> dict[str, object]:
    """The keys of the macOS bundle's Info.plist that have the Finder open model files with it."""
    description = "A²THOS model"
    return {
        "CFBundleDisplayName": "A²THOS",
        "CFBundleExecutable": "a2thos-window",
        "CFBundleShortVersionString": __version__,
        "LSBackgroundOnly": False,
        "NSHighResolutionCapable": True,
        "CFBundleDocumentTypes": [
            {
                "CFBundleTypeName": description,
                "CFBundleTypeRole": "Editor",
                "LSHandlerRank": "Owner",
                "LSItemContentTypes": [_MODEL_TYPE],
            }
        ],
        "UTExportedTypeDeclarations": [
            {
                "UTTypeIdentifier": _MODEL_TYPE,
                "UTTypeDescription": description,
                "UTTypeConformsTo": ["public.json"],
                "UTTypeTagSpecification": {"public.filename-extension": [SUFFIX.removeprefix(".")]},
            }
        ],
    }
