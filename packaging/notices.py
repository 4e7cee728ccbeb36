"""The stand-alone folder's notices, gathered from the files that are in it. One that is unaccounted for ends the build.

A file is the project's own, Python's, a Python distribution's, or a native library that libraries.toml knows.
"""

import platform
import re
import shutil
import sys
import textwrap
import tomllib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from importlib import metadata
from pathlib import Path, PurePath
from typing import Any

import origins
from trimming import Entry

FILE_NAME = "THIRD-PARTY-NOTICES.txt"
KNOWN = tomllib.loads(Path(__file__).with_name("libraries.toml").read_text(encoding="utf-8"))

_OWN = [Path(__file__).resolve().parents[1] / name for name in ("a2thos_gui", "docs", "packaging", "resources")]
_PYTHON_ITSELF = re.compile(r"base_library\.zip|(lib)?python3[\d.]*\.(so[\d.]*|dll|dylib)|Python")
_NATIVE = re.compile(r"\.(so[\d.]*|dll|dylib|exe)$", re.IGNORECASE)
_GPL = re.compile(r"(?<!L)GPL|GNU (Affero )?General Public", re.IGNORECASE)
_PROMISES_SOURCE = re.compile(r"GPL|General Public|\bEPL|Eclipse|\bMPL|Mozilla")
_INTRODUCTION = """\
This folder holds A²THOS and the software of others that is listed here, each under its own licence. This file
grants no licence to A²THOS itself. Keep it with the folder when you pass the folder on.

The libraries under the LGPL are separate files in _internal, unchanged but for their names and search paths. The
LGPL requires that whoever gets the folder may replace them, and may examine the program to debug that. The source
code of what is under the LGPL, EPL, MPL or GPL is at the addresses given. A library that came from the system on
which the folder was built has its exact source in that system's source packages."""


@dataclass
class Component:
    title: str
    licence: str
    stated: dict[str, Any] = field(default_factory=dict)
    """Its entry in libraries.toml."""
    texts: origins.Texts = field(default_factory=dict)
    files: list[str] = field(default_factory=list)
    """Listed only for native libraries."""


def gather(entries: Iterable[Entry]) -> str:
    """The text of the notices for these files and modules. Exits with all that is wrong, if anything is."""
    libraries: dict[str, Component] = {}
    distributions = set()
    problems = []
    for entry in entries:
        source = Path(entry.source)
        # A namespace package has no file.
        if entry.kind == "SYMLINK" or entry.source == "-" or _PYTHON_ITSELF.fullmatch(source.name):
            continue
        if entry.kind != "EXTENSION" and (entry.kind == "BINARY" or _NATIVE.search(source.name)):
            problems += _note_library(entry, libraries)
        elif distribution := origins.distribution_of(source) or _installer_of_original(entry):
            distributions.add(distribution)
        elif not (origins.is_of_python(source) or any(map(source.resolve().is_relative_to, _OWN))):
            problems.append(f"{entry.name}: nothing is known to have installed {source}")
    python = Component(f"Python {platform.python_version()}", "PSF-2.0", texts=origins.python_texts())
    components = [python, *map(_distribution, sorted(distributions))]
    components += sorted(libraries.values(), key=lambda it: it.title.lower())
    _refuse(problems + [problem for it in components for problem in _problems_of(it)])
    return _written(components)


def add_to_folder(folder: Path, notices: Path, entries: Sequence[Entry], programs: Sequence[str]) -> None:
    """Put the notices beside the programs, once the folder is seen to hold only what they were gathered from."""
    expected = {folder / "_internal" / it.name for it in entries}
    expected |= {folder / f"{name}{suffix}" for name in programs for suffix in ("", ".exe")}
    strays = [it for it in folder.rglob("*") if it.is_file() and not it.is_symlink() and it not in expected]
    _refuse([f"{it.relative_to(folder)}: it came in after the notices were gathered" for it in strays])
    shutil.copy(notices, folder / FILE_NAME)


def _note_library(entry: Entry, libraries: dict[str, Component]) -> list[str]:
    """Add the file to each library that it is, or holds. Returns the problems."""
    source, name = Path(entry.source), PurePath(entry.name).name
    stem = re.sub(r"^lib|(-[0-9a-f]{8,})+$", "", name.lower().partition(".")[0])
    matches = {title: it for title, it in KNOWN["libraries"].items() if re.fullmatch(it["files"], stem)}
    if not matches:
        return [f"{entry.name}: this library is not in libraries.toml"]
    from_system = {} if origins.distribution_of(source) else origins.system_texts(source)
    problems = []
    for title, stated in matches.items():
        library = libraries.setdefault(title, Component(title, stated["licence"], stated))
        library.files.append(name)
        texts = from_system or _stated_texts(stated)
        library.texts |= texts
        if not texts:
            problems.append(f"{entry.name}: no licence text was found for this copy of {title}")
    return problems


def _installer_of_original(entry: Entry) -> str | None:
    """For a file that the build has changed, the distribution that installed one of its name."""
    originals = (Path(folder, entry.name) for folder in sys.path if entry.kind == "EXTENSION")
    return next(filter(None, map(origins.distribution_of, originals)), None)


def _distribution(name: str) -> Component:
    stated = KNOWN["distributions"].get(name, {})
    licence = stated.get("licence") or origins.declared_licence(name)
    texts = origins.distribution_texts(name) | _stated_texts(stated)
    return Component(f"{name} {metadata.version(name)}", licence, stated, texts)


def _stated_texts(stated: dict[str, Any]) -> origins.Texts:
    """All that the entry names, or else none."""
    found = [origins.named_text(name) for name in stated.get("texts", ())]
    return {title: text for texts in found for title, text in texts.items()} if all(found) else {}


def _problems_of(component: Component) -> Iterable[str]:
    title, licence = component.title, component.licence
    if not licence:
        yield f"{title}: it names no licence"
    if not (component.texts or component.files):
        yield f"{title}: no licence text was found"
    if _GPL.search(licence) and "gpl" not in component.stated:
        yield f"{title}: it is under the GPL ({licence}), and libraries.toml does not say why it may be here"
    elif _PROMISES_SOURCE.search(licence) and "source" not in component.stated:
        yield f"{title}: its licence ({licence}) needs a `source` in libraries.toml"


def _refuse(problems: list[str]) -> None:
    if problems:
        advice = "Leave each out in packaging/trimming.py, or state its licence in packaging/libraries.toml."
        sys.exit("\n  ".join(["The folder's licences cannot be accounted for:", *problems]) + f"\n{advice}")


def _written(components: list[Component]) -> str:
    lines = ["THIRD-PARTY NOTICES", "", _INTRODUCTION, "", "CONTENTS"]
    numbers: dict[str, int] = {}
    titles: dict[str, str] = {}
    for it in components:
        for title, text in it.texts.items():
            numbers.setdefault(text, len(numbers) + 1)
            titles.setdefault(text, title)
        details = [it.stated.get("gpl"), it.stated.get("notice")]
        details.append("source" in it.stated and f"Source: {it.stated['source']}")
        details.append(it.files and f"Files: {', '.join(sorted(set(it.files)))}")
        details.append(f"Texts: {', '.join(map(str, sorted({numbers[text] for text in it.texts.values()})))}")
        lines += ["", f"{it.title}: {it.licence}"]
        for detail in filter(None, details):
            lines += textwrap.wrap(detail, 116, initial_indent="    ", subsequent_indent="    ", break_on_hyphens=False)
    for text, number in numbers.items():
        lines += ["", "=" * 116, f"TEXT {number}: {titles[text]}", "=" * 116, "", text]
    return "\n".join(lines) + "\n"
