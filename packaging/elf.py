"""The names that a 64-bit, little-endian Linux library asks for. Source: System V ABI, chapters 4 and 5."""

import struct
from collections.abc import Callable, Iterator
from typing import NamedTuple

_MARK = b"\x7fELF\x02\x01"
_DYNAMIC_SECTION, _DYNAMIC_SYMBOLS = 6, 11
_NEEDED = 1


class _Reference(NamedTuple):
    name: str
    is_library: bool
    """Otherwise it is a symbol that some library must define."""
    place: int
    """Where in the file the name's index stands."""
    string_index: int


def needed_libraries(data: bytes) -> list[str]:
    return [it.name for it in _references(data) if it.is_library]


def redirected(data: bytes, replace: Callable[[str], str]) -> bytes:
    """The library, asking for `replace(name)` instead of each library and symbol. It must ask for that already."""
    references = list(_references(data))
    indices = {it.name: it.string_index for it in references}
    result = bytearray(data)
    for it in references:
        struct.pack_into("<I", result, it.place, indices[replace(it.name)])
    return bytes(result)


def _references(data: bytes) -> Iterator[_Reference]:
    if not data.startswith(_MARK):
        return
    table, entry_size, count = struct.unpack_from("<Q10xHH", data, 0x28)
    sections = [struct.unpack_from("<4xI16xQQI12xQ", data, table + number * entry_size) for number in range(count)]
    for kind, start, size, link, step in sections:
        if kind not in (_DYNAMIC_SECTION, _DYNAMIC_SYMBOLS):
            continue
        strings = sections[link][1]
        for entry in range(start, start + size, step):
            if kind == _DYNAMIC_SECTION:
                tag, index = struct.unpack_from("<qQ", data, entry)
                place, wanted = entry + 8, tag == _NEEDED
            else:
                index, defined_in = struct.unpack_from("<I2xH", data, entry)
                place, wanted = entry, index and not defined_in
            if wanted:
                name = data[strings + index : data.index(0, strings + index)].decode()
                yield _Reference(name, kind == _DYNAMIC_SECTION, place, index)
