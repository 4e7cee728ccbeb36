"""The base of every model value."""

from typing import Self

import msgspec


class Value(msgspec.Struct, frozen=True, forbid_unknown_fields=True, omit_defaults=True, repr_omit_defaults=True):
    """An immutable record. Its field names are the keys of the model file, so renaming one changes the format."""

    def replace(self, **changes: object) -> Self:
        return msgspec.structs.replace(self, **changes)
