"""Where a file of the stand-alone folder came from, and the licence texts that its origin holds."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
from functools import cache
from importlib import metadata
from pathlib import Path

Texts = dict[str, str]
"""Licence texts, by a title that says where each was found."""

_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice|^authors|^copyright", re.IGNORECASE)
_CODE = (".py", ".pyc", ".pyi", ".so", ".pyd")
_STANDARD_LIBRARY = Path(sysconfig.get_path("stdlib")).resolve()


def distribution_of(path: Path) -> str | None:
    """The name of the Python distribution that installed the file."""
    return _installed_files().get(os.path.realpath(path))


def is_of_python(path: Path) -> bool:
    path = path.resolve()
    folders = [_STANDARD_LIBRARY, *(Path(sys.base_prefix, name).resolve() for name in ("DLLs", "Resources"))]
    return any(map(path.is_relative_to, folders)) and not {"site-packages", "dist-packages"} & set(path.parts)


def declared_licence(distribution: str) -> str:
    """As its metadata has it; empty if it says nothing. The old License field may hold a whole text."""
    fields = metadata.metadata(distribution)
    classified = [it.split(" :: ")[-1] for it in fields.get_all("Classifier") or () if it.startswith("License ::")]
    (expression, *_), (field, *_) = (fields.get_all(key) or [""] for key in ("License-Expression", "License"))
    return str(expression or ", ".join(classified) or field.partition("\n")[0])


def distribution_texts(distribution: str) -> Texts:
    return {
        f"{distribution}/{re.sub(r'^[^/]*dist-info/(licenses/)?', '', file.as_posix())}": _read(Path(file.locate()))
        for file in metadata.files(distribution) or ()
        if file.suffix not in _CODE and (_LICENCE_FILE.search(file.name) or "licenses" in file.parts)
    }


def python_texts() -> Texts:
    for folder in (_STANDARD_LIBRARY, Path(sys.base_prefix)):
        if (folder / "LICENSE.txt").is_file():
            return {"Python/LICENSE.txt": _read(folder / "LICENSE.txt")}
    return {}


def system_texts(path: Path) -> Texts:
    """Those of the system's package that holds the file; none if no package does."""
    real = path.resolve()
    files: list[Path] = []
    if shutil.which("dpkg-query"):
        # Since /lib became a link to /usr/lib, a package may list either.
        for line in _lines("dpkg-query", "--search", str(real), str(real).removeprefix("/usr"))[-1:]:
            files = [Path("/usr/share/doc", line.partition(":")[0], "copyright")]
    elif shutil.which("rpm"):
        files = [Path(line) for line in _lines("rpm", "--query", "--licensefiles", "--file", str(real))]
    elif shutil.which("pacman"):
        for package in _lines("pacman", "--query", "--quiet", "--owns", str(real)):
            files = sorted(Path("/usr/share/licenses", package).glob("*"))
    texts = {f"{file.parent.name}/{file.name}": _read(file) for file in files if file.is_file()}
    # Debian's notices only point to the longer licences.
    for name in sorted(set(re.findall(r"/usr/share/common-licenses/([\w.-]*\w)", "\n".join(texts.values())))):
        if (common := Path("/usr/share/common-licenses", name)).is_file():
            texts[f"common-licenses/{common.resolve().name}"] = _read(common)
    return texts


def named_text(name: str) -> Texts:
    """The text with this SPDX name, DISTRIBUTION/FILE or address; none if it is not found."""
    if name.startswith("https://"):
        return {name: f"This library came without the text of its licence, which is at {name}"}
    holder, slash, _ = name.partition("/")
    try:
        if slash:
            return {name: (python_texts() if holder == "Python" else distribution_texts(holder))[name]}
        text = _read(Path(str(metadata.distribution("spdx").locate_file(f"spdx/data/{name}.txt"))))
    except (KeyError, OSError, metadata.PackageNotFoundError):
        return {}
    # SPDX marks the words that may vary, such as the holder's name.
    return {name: re.sub(r"<<var;.*?original=\s*(.*?);match=.*?>>|<<(?:begin|end)Optional.*?>>", r"\1", text)}


@cache
def _installed_files() -> dict[str, str]:
    files: dict[str, str] = {}
    for distribution in metadata.distributions():
        name = re.sub(r"[-_.]+", "-", distribution.name).lower()
        base = os.path.realpath(str(distribution.locate_file("")))
        files |= {os.path.normpath(Path(base, file)): name for file in distribution.files or ()}
    return files


def _lines(*command: str) -> list[str]:
    return subprocess.run(command, capture_output=True, text=True).stdout.splitlines()


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace").strip()
