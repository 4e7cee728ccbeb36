"""What the stand-alone folder keeps, and that its notices leave nothing unaccounted for."""

import json
import plistlib
import re
import shutil
import subprocess
import sys
from importlib import metadata
from pathlib import Path

import pytest

import desktops
import notices
import trimming
from tests.support import ROOT
from trimming import Entry

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="these are Linux's libraries")


def installed(distribution, pattern):
    """The distribution's files whose paths match, as PyInstaller would list them."""
    files = [it for it in metadata.files(distribution) if re.search(pattern, it.as_posix())]
    kinds = [
        (it, "BINARY" if it.name.startswith("lib") else "EXTENSION" if ".so" in it.name else "DATA") for it in files
    ]
    assert files
    return [Entry(file.as_posix(), str(file.locate()), kind) for file, kind in kinds]


def test_the_notices_hold_the_texts_of_what_is_there_and_no_others():
    own = Entry("index.md", str(ROOT / "docs" / "index.md"), "DATA")
    text = notices.gather([own, Entry("json", json.__file__, "PYMODULE"), *installed("xlrd", r"book\.py$")])
    assert f"xlrd {metadata.version('xlrd')}: BSD" in text
    assert "Stephen John Machin" in text
    assert "PYTHON SOFTWARE FOUNDATION LICENSE" in text
    assert "openpyxl" not in text


@pytest.mark.parametrize(
    ("name", "kind", "cause"),
    [
        ("libreadline.so.8", "BINARY", "not in libraries.toml"),
        ("libjbig-2504a0c3.so.2.1", "BINARY", "not in libraries.toml"),
        ("libQt6VirtualKeyboard.so.6", "BINARY", "not in libraries.toml"),
        ("helper.dll", "DATA", "not in libraries.toml"),
        ("libsystemd.so.0", "BINARY", "no licence text"),
        ("font.ttf", "DATA", "nothing is known"),
        ("stray.so", "EXTENSION", "nothing is known"),
    ],
)
def test_a_file_that_is_not_accounted_for_ends_the_build(tmp_path, name, kind, cause):
    (tmp_path / name).touch()
    with pytest.raises(SystemExit, match=f"{name}: .*{cause}"):
        notices.gather([Entry(name, str(tmp_path / name), kind)])


@pytest.mark.parametrize(
    ("field", "text", "cause"),
    [
        ("License-Expression: MIT AND GPL-3.0-only", "LICENSE", "under the GPL"),
        ("License: AGPL", "LICENSE", "under the GPL"),
        ("Classifier: License :: OSI Approved :: GNU General Public License v3", "LICENSE", "under the GPL"),
        ("License-Expression: LGPL-2.1-only", "LICENSE", "needs a `source`"),
        ("Summary: silent", "LICENSE", "names no licence"),
        ("License-Expression: MIT", "README", "no licence text"),
    ],
)
def test_so_does_a_distribution_under_the_gpl_or_with_no_licence(tmp_path, monkeypatch, request, field, text, cause):
    (about := tmp_path / "newcomer-1.dist-info").mkdir()
    (about / "METADATA").write_text(f"Name: newcomer\nVersion: 1\n{field}\n")
    (about / "RECORD").write_text(f"newcomer.py,,\n{about.name}/{text},,\n")
    (about / text).write_text("Some terms")
    (tmp_path / "newcomer.py").touch()
    monkeypatch.setattr(sys, "path", [str(tmp_path)])
    notices.origins._installed_files.cache_clear()
    request.addfinalizer(notices.origins._installed_files.cache_clear)
    with pytest.raises(SystemExit, match=f"newcomer 1: .*{cause}"):
        notices.gather([Entry("newcomer", str(tmp_path / "newcomer.py"), "PYMODULE")])


def test_so_does_a_file_that_came_into_the_folder_later(tmp_path):
    (tmp_path / "_internal").mkdir()
    for name in ("a2thos", "_internal/known", "_internal/late"):
        (tmp_path / name).touch()
    with pytest.raises(SystemExit, match=r"for:\n  _internal.late: [^\n]*\nLeave"):
        notices.add_to_folder(tmp_path, tmp_path / "notices", [Entry("known", "", "DATA")], ["a2thos"])


@linux_only
def test_graphviz_arranges_without_its_renderers_and_their_libraries(tmp_path):
    whole = installed("pygraphviz", r"^pygraphviz(/[^/]*\.(py|so)$|\.libs/)")
    kept = trimming.trimmed(whole, tmp_path)
    assert not [it.name for it in kept if re.search("jbig|tiff|pango|cairo", it.name)]
    for entry in kept:
        (tmp_path / entry.name).parent.mkdir(exist_ok=True)
        shutil.copy(entry.source, tmp_path / entry.name)
    program = """if True:
        import pygraphviz
        graph = pygraphviz.AGraph(string='digraph { node [label=""]; a -> b; a -> c; c -> b }')
        graph.layout("dot")
        print([node.attr["pos"] for node in graph], "jbig" in open("/proc/self/maps").read(), sep="\\n")"""
    changed, original = (
        subprocess.check_output([sys.executable, "-c", program], cwd=it, text=True).splitlines()
        for it in (tmp_path, ROOT)
    )
    assert changed == [original[0], "False"]


def test_the_code_names_no_module_that_the_folder_leaves_out():
    code = "\n".join(path.read_text(encoding="utf-8") for path in (ROOT / "a2thos_gui").rglob("*.py"))
    imported = set(re.findall(r"^\s*(?:from|import) ([\w.]+)", code, re.MULTILINE))
    imported |= {f"scipy.{name}" for line in re.findall("from scipy import (.*)", code) for name in line.split(", ")}
    assert "scipy.sparse" in imported
    assert not [name for name in imported for it in trimming.EXCLUDED_MODULES if f"{name}.".startswith(f"{it}.")]


def test_the_bundle_declares_the_type_that_it_opens():
    plist = plistlib.loads(plistlib.dumps(desktops.info_plist()))
    (opened,), (declared,) = plist["CFBundleDocumentTypes"], plist["UTExportedTypeDeclarations"]
    assert opened["LSItemContentTypes"] == [declared["UTTypeIdentifier"]]
    assert declared["UTTypeTagSpecification"] == {"public.filename-extension": ["a2thos"]}


@pytest.mark.parametrize(("platform", "mark"), [("win32", b"\0\0\1\0"), ("darwin", b"icns")])
def test_the_icon_is_written_in_each_systems_format(qapp, tmp_path, platform, mark):
    assert Path(desktops.icon_file(tmp_path, platform)).read_bytes().startswith(mark)
