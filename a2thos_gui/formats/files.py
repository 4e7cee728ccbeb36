"""Reading and writing users' files: the size limit, the text encoding, and saving that cannot half happen."""

import codecs
import os
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from a2thos_gui.errors import InputError

MAX_BYTES = 50 * 1024 * 1024

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


@contextmanager
def naming_file(path: str | os.PathLike[str]) -> Iterator[None]:
    """Put the file's name on any `InputError` that has none."""
    try:
        yield
    except InputError as error:
        error.file = error.file or os.fspath(path)
        raise


def check_size(size: int, what: str = "the file") -> None:
    if size > MAX_BYTES:
        raise InputError(f"{what} is larger than the limit of {MAX_BYTES // 2**20} MB")


def read_bytes(path: Path) -> bytes:
    with naming_file(path):
        try:
            check_size(path.stat().st_size)
            with path.open("rb") as file:
                data = file.read(MAX_BYTES + 1)
        except OSError as error:
            raise InputError(f"cannot be read: {error.strerror or error}") from error
        check_size(len(data))
        return data


def decode_text(data: bytes) -> str:
    """The text of a file in UTF-8, or in UTF-16 or UTF-32. Raises `InputError` for any other encoding."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None:
        head = data[:200]
        # Without a mark, UTF-16 shows in the zero bytes of its Latin letters.
        even, odd = head[0::2].count(0), head[1::2].count(0)
        encoding = "utf-8" if max(even, odd) * 4 <= len(head) else "utf-16-be" if even > odd else "utf-16-le"
    try:
        return data.decode(encoding).lstrip("\ufeff")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        cause = f"the byte 0x{data[error.start]:02X} is not {error.encoding.upper()} text; save the file as UTF-8"
        raise InputError(cause, f"line {line}") from error


def write_atomically(path: Path, data: bytes) -> None:
    """Replace the file in one step. On `OSError`, which names `path`, the old file is still whole."""
    destination = Path(os.path.realpath(path))  # A link keeps pointing at the saved file.
    partial = destination.with_name(f".a2thos-{uuid.uuid4().hex[:12]}.part")
    try:
        if destination.exists():
            # Replacing needs only the folder's permission, which would get round a read-only file.
            destination.open("ab").close()
        with partial.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):
            shutil.copymode(destination, partial)
        partial.replace(destination)
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(path)) from error
    finally:
        with suppress(OSError):
            partial.unlink()
