"""The sheets of a workbook, in whichever format. Each format's library loads only when it is met."""

import io
import warnings
import zipfile
from collections.abc import Callable

from a2thos_gui.errors import InputError
from a2thos_gui.formats.files import check_size
from a2thos_gui.formats.table_io.rows import ZIP_MARK, Sheet
from a2thos_gui.formats.table_io.sheet_builder import SheetBuilder, unpacked_size
from a2thos_gui.runtime.control import Cancelled, Control

_OLD_OFFICE_MARK = b"\xd0\xcf\x11\xe0"


def is_workbook(data: bytes) -> bool:
    return data.startswith((ZIP_MARK, _OLD_OFFICE_MARK))


def read_workbook(data: bytes, control: Control, warn: Callable[[str], None] | None = None) -> list[Sheet]:
    """The visible sheets of an XLSX, ODS or XLS file, with all their rows: see `Sheet.looks` for the hidden ones.

    A formula gives the value that was saved with it, or else `UNCALCULATED`. Merged cells share their value.
    """
    builder = SheetBuilder(control, warn)
    try:
        with warnings.catch_warnings():
            # They are about styles and extensions, which say nothing about the cells' values.
            warnings.filterwarnings("ignore", module="openpyxl")
            _read(data, builder)
    except (InputError, Cancelled):
        raise
    except Exception as error:  # The libraries pass on whatever a damaged part happens to raise.
        raise InputError("this is not a workbook, or it is damaged; save it again as XLSX or CSV") from error
    return builder.sheets


def _read(data: bytes, builder: SheetBuilder) -> None:
    if data.startswith(_OLD_OFFICE_MARK):
        from a2thos_gui.formats.table_io.xls import read_xls

        read_xls(data, builder)
        return
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_size(unpacked_size(archive), "the unpacked workbook")
        names = archive.namelist()
        if "xl/workbook.bin" in names:
            raise InputError("this is a binary Excel workbook (.xlsb); save it as XLSX")
        if "content.xml" in names:
            from a2thos_gui.formats.table_io.ods import read_ods

            read_ods(archive, builder)
        else:
            from a2thos_gui.formats.table_io.xlsx import read_xlsx

            read_xlsx(data, archive, builder)
