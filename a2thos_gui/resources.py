"""Where the shipped icons, examples, templates and manual are."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent


def resource_path(folder: str, *names: str) -> Path:
    """A path under `resources/` (or `docs/`, for the folder "docs"), in a checkout or an installed build."""
    installed = _PACKAGE / "_resources"
    if installed.is_dir():
        return installed.joinpath(folder, *names)
    checkout = _PACKAGE.parent
    return (checkout if folder == "docs" else checkout / "resources").joinpath(folder, *names)
