"""A workbook's bytes to its sheets, and back."""

import warnings
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from datetime import datetime
from io import BytesIO
from typing import Any

import openpyxl
from openpyxl.cell import WriteOnlyCell
from openpyxl.cell.read_only import EMPTY_CELL
from openpyxl.reader.excel import ExcelReader
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter
from openpyxl.writer.excel import ExcelWriter
from openpyxl.xml.functions import fromstring

from ... import limits
from ...messages import Refused, quoted, refuse
from ..exchange import ReadError, ReadLog, first_few
from ..validation import UNPRINTABLE, shown
from . import schema
from .rows import Cells, SafSheet, SheetRow, Unusable
from .schema import key

MOST_ROWS = 1_048_576  # of any spreadsheet
NO_DATE = datetime(1980, 1, 1)  # so that the same model gives the same bytes
NumberedRows = list[tuple[int, Cells]]
KINDS = {key(name): name for name in (schema.MODEL, schema.PROJECT, *schema.HEADERS, *schema.UNMODELLED)}
KINDS[key("StructuralPointSupportDeformation")[:31]] = schema.MOVEMENTS  # a sheet's name is cut at 31 letters
WITHOUT_EFFECT = {key(name) for name in schema.WITHOUT_EFFECT}


def open_book(data: bytes, log: ReadLog) -> dict[str, SafSheet]:
    """The sheets that we read, by kind. Those that we cannot model are errors."""
    found = _contents(data)
    book = {kind: SafSheet(kind, kind) for kind in (schema.MODEL, schema.PROJECT, *schema.HEADERS)}
    for title, lines in found.items():
        kind = KINDS.get(key(title), "")
        if kind in (schema.MODEL, schema.PROJECT):
            book[kind] = _settings(kind, title, lines)
        elif kind in book:
            if book[kind].rows:
                log.collect(ReadError("bad-model", "Two sheets hold the same kind of object", title))
            book[kind] = _table(kind, title, lines, log)
        elif kind or key(title).startswith(("structural", "relconnects")):
            what = schema.UNMODELLED.get(kind, "a kind of object that it does not know")
            for row in _table(kind, title, lines, ReadLog()).rows:
                log.collect(row.not_modelled("", what))
        elif lines:
            log.warn("not-read", f"The sheet {quoted(title)} is no part of SAF, and was not read.")
    return book


def _contents(data: bytes) -> dict[str, NumberedRows]:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise refuse(
            "unreadable", "This workbook has a password, or is in the old .xls form. Save it as a plain .xlsx."
        )
    try:
        with zipfile.ZipFile(BytesIO(data)) as archive:  # which never unpacks more than an entry declares
            if (size := sum(entry.file_size for entry in archive.infolist())) > limits.WORKBOOK_BYTES:
                most = limits.WORKBOOK_BYTES / 1e6
                raise refuse("limit", f"The workbook unpacks to {size / 1e6:,.0f} MB; the limit is {most:,.0f} MB.")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and validation, which we do not read
            return _all_lines(data)
    except (Refused, MemoryError):
        raise
    except Exception as error:  # the zip, the XML and openpyxl each have their own
        cause = shown(f"{type(error).__name__}: {error}".splitlines()[0][:200]).rstrip(".")
        raise refuse("unreadable", f"This is not a workbook, or is damaged or cut short ({cause}).") from None


def _all_lines(data: bytes) -> dict[str, NumberedRows]:
    typed, cached = (openpyxl.load_workbook(BytesIO(data), read_only=True, keep_links=False), None)
    if not {key(schema.NODES), key(schema.MEMBERS)} & {key(title) for title in typed.sheetnames}:
        raise refuse("unreadable", f"This workbook is not SAF: it has no sheet {schema.MEMBERS}.")
    _require_every_sheet(data, typed.sheetnames)
    found = {}
    for sheet in typed.worksheets:
        if key(sheet.title) in WITHOUT_EFFECT:
            continue
        lines = [(number, {cell.column: cell for cell in cells}) for number, cells in _cells(sheet)]
        results: dict[tuple[int, int], Any] = {}
        if any(cell.data_type == "f" for _, cells in lines for cell in cells.values()):
            cached = cached or openpyxl.load_workbook(BytesIO(data), read_only=True, data_only=True, keep_links=False)
            results = {(number, cell.column): cell for number, cells in _cells(cached[sheet.title]) for cell in cells}
        values = (
            (number, {at: _value(cell, results.get((number, at))) for at, cell in cells.items()})
            for number, cells in lines
        )
        filled = ((number, {at: each for at, each in cells.items() if each != ""}) for number, cells in values)
        found[shown(sheet.title)] = [(number, cells) for number, cells in filled if cells]
    return found


def _require_every_sheet(data: bytes, titles: list[str]) -> None:
    """openpyxl passes over a sheet whose part is missing, which would drop its loads without a word."""
    reader = ExcelReader(BytesIO(data), read_only=True, keep_links=False)
    reader.read_manifest()
    reader.read_workbook()
    with reader.archive.open(reader.parser.workbook_part_name) as part:
        listed = [each.get("name", "") for each in fromstring(part.read()).iter() if each.tag.endswith("}sheet")]
    if lost := [name for name in listed if name not in titles]:
        raise refuse("unreadable", f"The workbook is damaged: its sheet {quoted(shown(lost[0]))} is missing.")


def _cells(sheet: Any) -> Iterator[tuple[int, list[Any]]]:
    too_large = refuse(
        "limit",
        f"The sheet {quoted(shown(sheet.title))} spans more than {limits.SHEET_CELLS:,} cells or {MOST_ROWS:,} rows, "
        "which is the limit. Delete any stray cells far from its table.",
    )
    if (sheet.max_row or 0) * (sheet.max_column or 0) > limits.SHEET_CELLS:
        raise too_large
    sheet.reset_dimensions()  # some programs claim less than there is
    spanned = 0
    for number, cells in enumerate(sheet.iter_rows(), start=1):
        spanned += len(cells)
        if number > MOST_ROWS or spanned > limits.SHEET_CELLS:
            raise too_large
        if filled := [each for each in cells if each is not EMPTY_CELL and (each.value, each.data_type) != (None, "n")]:
            yield number, filled


def _value(cell: Any, result: Any) -> Any:
    """Text, a number, or why it is neither. `result` is what was saved for a formula."""
    if cell.data_type == "f":
        if result is None:
            return Unusable("A formula has no saved value (open the workbook in a spreadsheet program, and save it)")
        cell = result
    if cell.data_type == "e":
        return Unusable(f"A cell holds the error {cell.value}")
    if cell.value is None or isinstance(cell.value, str):
        return (cell.value or "").strip()
    if type(cell.value) in (int, float) and abs(cell.value) < 1e300:
        return float(cell.value)
    return Unusable("A cell holds a date, or something else that is neither text nor a number")


def _settings(kind: str, title: str, lines: NumberedRows) -> SafSheet:
    """Model and Project have a setting on each row: its name, then its value."""
    sheet = SafSheet(kind, title)
    for number, cells in lines:
        if isinstance(name := cells[first := min(cells)], str):
            own = SafSheet(kind, title, {key(name): min((at for at in cells if at > first), default=first + 1)})
            sheet.rows.append(SheetRow(own, number, cells))
    return sheet


def _table(kind: str, title: str, lines: NumberedRows, log: ReadLog) -> SafSheet:
    sheet, first = SafSheet(kind, title), "Result on" if kind == schema.RESULTS else "Name"
    starts = (k for k, (_, cells) in enumerate(lines) if key(first) in (key(str(each)) for each in cells.values()))
    if (start := next(starts, None)) is None:
        sheet.rows = [] if kind in schema.HEADERS else [SheetRow(sheet, *line) for line in lines[1:]]
        if lines:
            log.collect(ReadError("bad-model", f"The sheet has no row of headers with {quoted(first)}", title))
        return sheet
    if above := [str(number) for number, cells in lines[:start] if len(cells) > 2]:
        log.collect(ReadError("bad-model", "A row stands above the headers", f"{title} row {first_few(above)}"))
    number, headers = lines[start]
    sheet.headers = SheetRow(sheet, number, headers)
    sheet.rows = [SheetRow(sheet, *line) for line in lines[start + 1 :] if line[1] != headers]
    unread = []
    for at in sorted({at for row in sheet.rows for at in row.cells} | set(headers)):
        name, place = key(str(headers.get(at, ""))), f"column {get_column_letter(at)}"
        if name not in schema.UNIT_OF.get(kind, ()) and not schema.OTHER_COLUMNS.fullmatch(name):
            unread += [f"{place} {quoted(shown(str(headers.get(at, ''))))}"] * any(at in r.cells for r in sheet.rows)
        elif sheet.columns.setdefault(name, at) != at and name != "id" and kind != schema.RESULTS:
            log.collect(ReadError("bad-model", "Two columns have the same header", f"{title} row {number}, {place}"))
    if unread:
        log.warn("not-read", f"In {title}, what is under an unknown header was not read: {first_few(unread)}.")
    return sheet


def book_bytes(sheets: Mapping[str, Sequence[Sequence[Any]]]) -> bytes:
    book, loose, fixed = openpyxl.Workbook(write_only=True), BytesIO(), BytesIO()
    book.properties.creator, book.properties.created, book.properties.modified = "dxf-bridge", NO_DATE, NO_DATE
    for title, rows in sheets.items():
        if len(rows) > MOST_ROWS:
            raise refuse("limit", f"{title} would need {len(rows):,} rows; a sheet holds {MOST_ROWS:,}.")
    try:
        for title, rows in sheets.items():
            _add_sheet(book, title, rows)
    except OSError as error:  # openpyxl keeps each sheet in a temporary file
        raise refuse("unwritable", f"The workbook cannot be made in the temporary folder: {error.strerror}.") from None
    ExcelWriter(book, zipfile.ZipFile(loose, "w")).save()
    with zipfile.ZipFile(loose) as source, zipfile.ZipFile(fixed, "w") as target:
        for name in source.namelist():
            entry = zipfile.ZipInfo(name, NO_DATE.timetuple()[:6])
            entry.create_system = 0
            target.writestr(entry, source.read(name), zipfile.ZIP_DEFLATED)
    return fixed.getvalue()


def _add_sheet(book: Any, title: str, rows: Sequence[Sequence[Any]]) -> None:
    sheet, is_table = book.create_sheet(title), title in schema.HEADERS
    for at, header in enumerate(rows[0], start=1):
        sheet.column_dimensions[get_column_letter(at)].width = max(len(header) + 3, 12) if is_table else 30
    try:
        for number, row in enumerate(rows):
            sheet.append([_cell(sheet, value, is_table and not number) for value in row])
        sheet.close()
    except OSError:
        with suppress(Exception):  # left open, it would print a traceback when it is collected
            sheet.close()
        raise


def _cell(sheet: Any, value: Any, is_header: bool) -> Any:
    if not isinstance(value, str):
        return value
    text = UNPRINTABLE.sub(" ", value)
    if not is_header and not text.startswith(("=", "+", "-", "@", "#")):
        return text or None
    cell = WriteOnlyCell(sheet, text)
    cell.data_type = "s"  # never a formula, even once someone edits the cell
    cell.quotePrefix = not is_header
    if is_header:
        cell.font = Font(name="Calibri", size=11, bold=True)
    return cell
