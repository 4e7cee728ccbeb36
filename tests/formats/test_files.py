import errno
import os
import struct
import subprocess
import sys
from contextlib import contextmanager

import pytest

from a2thos_gui.formats.files import write_atomically

posix = pytest.mark.skipif(os.name == "nt", reason="links, modes and locks work otherwise on Windows")
as_root = pytest.mark.skipif(os.name == "nt" or os.geteuid() != 0, reason="only root can give a file away")

PAUSING_SAVE = """
import os, pathlib, sys
from a2thos_gui.formats.files import write_atomically
os.umask(0)
os.fsync = lambda descriptor: (print("written", flush=True), input())
write_atomically(pathlib.Path(sys.argv[1]), b"theirs")
"""


@pytest.fixture
def path(tmp_path):
    path = tmp_path / "model.a2thos"
    path.write_bytes(b"old")
    path.chmod(0o600)
    return path


@contextmanager
def paused_save(path):
    """Another process, halfway through saving; a line on its input lets it finish."""
    command = [sys.executable, "-c", PAUSING_SAVE, path]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout.readline() == "written\n"
        yield process


def mode(path):
    return path.stat().st_mode & 0o777


def test_a_full_disk_leaves_the_old_file_whole(path, monkeypatch):
    def full(_descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match=r"No space.*model\.a2thos"):
        write_atomically(path, b"new")
    assert [(file.name, file.read_text()) for file in path.parent.iterdir()] == [("model.a2thos", "old")]


@posix
def test_a_killed_save_leaves_a_private_file_that_the_next_save_clears(path):
    with paused_save(path) as process:
        process.kill()
    (left,) = set(path.parent.iterdir()) - {path}
    assert (mode(left), left.read_bytes(), path.read_bytes()) == (0o600, b"theirs", b"old")
    write_atomically(path, b"ours")
    assert list(path.parent.iterdir()) == [path]


@posix
def test_another_process_that_is_still_saving_is_left_alone_however_slow(path):
    with paused_save(path) as process:
        (live,) = set(path.parent.iterdir()) - {path}
        os.utime(live, (0, 0))
        write_atomically(path, b"ours")
        process.communicate("\n")
    assert (process.returncode, path.read_bytes()) == (0, b"theirs")


def test_a_save_that_has_only_just_begun_and_the_users_own_files_are_left_alone(path):
    begun, abandoned, own = (path.with_name(f".a2thos-{it}.part") for it in ("a" * 12, "b" * 12, "notes"))
    for file in (begun, abandoned, own):
        file.touch()
    for file in (abandoned, own):
        os.utime(file, (0, 0))
    write_atomically(path, b"new")
    assert set(path.parent.iterdir()) == {path, begun, own}


@posix
def test_saving_keeps_a_link_and_the_mode_and_a_new_file_gets_the_usual_one(path):
    link, usual, new = (path.with_name(it) for it in ("link", "usual", "new"))
    path.chmod(0o640)
    link.symlink_to(path)
    write_atomically(link, b"new")
    assert (link.is_symlink(), mode(path), path.read_bytes()) == (True, 0o640, b"new")
    usual.touch()
    write_atomically(new, b"new")
    assert mode(new) == mode(usual)


def test_a_file_that_may_not_be_written_is_not_replaced(path, monkeypatch):
    def refuse(*_):
        raise PermissionError(errno.EACCES, "Permission denied")

    with monkeypatch.context() as patch:
        patch.setattr(type(path), "open", refuse)  # A mode would not stop root.
        with pytest.raises(PermissionError):
            write_atomically(path, b"new")
    assert path.read_bytes() == b"old"


@as_root
def test_saving_keeps_the_owner_and_group(path):
    os.chown(path, 1234, 5678)
    write_atomically(path, b"new")
    assert (path.stat().st_uid, path.stat().st_gid) == (1234, 5678)


@as_root
@pytest.mark.parametrize(("before", "after"), [(0o660, 0o600), (0o664, 0o644), (0o604, 0o600)])
def test_a_group_that_cannot_be_kept_does_not_pass_its_rights_on(path, monkeypatch, before, after):
    def refuse(*_):
        raise PermissionError

    os.chown(path, -1, 5678)
    path.chmod(before)
    monkeypatch.setattr(os, "fchown", refuse)
    write_atomically(path, b"new")
    assert mode(path) == after


@pytest.mark.skipif(sys.platform != "linux", reason="access lists are copied on Linux only")
def test_the_files_access_list_is_kept_and_the_folders_is_not_taken(path):
    entries = [(0x01, 6, -1), (0x02, 4, 1234), (0x04, 0, -1), (0x10, 4, -1), (0x20, 0, -1)]
    one_more_reader = struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *entry) for entry in entries)
    try:
        os.setxattr(path.parent, "system.posix_acl_default", one_more_reader)
    except OSError:
        pytest.skip("this file system has no access lists")
    write_atomically(path, b"new")
    assert "system.posix_acl_access" not in os.listxattr(path)
    os.setxattr(path, "system.posix_acl_access", one_more_reader)
    write_atomically(path, b"newer")
    assert os.getxattr(path, "system.posix_acl_access") == one_more_reader
