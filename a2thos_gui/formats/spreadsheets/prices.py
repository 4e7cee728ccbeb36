"""The prices in one table: their decimal mark, scale and currency, and the time that they are for."""

import re
from collections.abc import Sequence
from decimal import ROUND_CEILING, Decimal

from a2thos_gui.errors import InputError
from a2thos_gui.formats.importing.draft import Draft
from a2thos_gui.formats.importing.fields import is_blank
from a2thos_gui.formats.spreadsheets.roles import BILLING_HOURS, SCALES, ColumnRole
from a2thos_gui.formats.spreadsheets.sheet_table import CLIPBOARD, SheetTable
from a2thos_gui.formats.table_io.number_formats import NumberWithUnit
from a2thos_gui.formats.table_io.rows import Row
from a2thos_gui.text.frames import split_frame
from a2thos_gui.text.lists import first_few
from a2thos_gui.text.prices import (
    currency_of,
    decimal_mark_of,
    in_thousands,
    is_ambiguous,
    is_price,
    parse_price,
    same_currency,
    without_currency,
    without_scale,
)
from a2thos_gui.text.spelling import keyword

PRICE_WORDS = re.compile(
    r"\b(?:(?:unit )?(?:price|cost|fee|charge)s?|(?:stück|einzel)?preise?|kosten|(?:stuk)?prij(?:s|zen)"
    r"|prix(?: unitaire)?|tarifs?|coût|precios?|prezz[oi]|canone|cuota|abonnement|preços?|cen[ay]|pris(?:er)?|mrc)"
    r"\b(?: (?:per unit|each|per|for|of|für|voor|pour)\b)?"
    r"|\b(?:net|netto|ht|(?:ex|in)cl?\.? (?:vat|btw)|zzgl\.? mwst)\b\.?|\bin\s*$",
    re.IGNORECASE,
)
NOT_PRICED = re.compile(
    r"(?:[^\W\d]+ ){0,2}(?:(?:up)?on (?:request|application|demand)|auf anfrage|op aanvraag|sur (?:demande|devis)"
    r"|su richiesta|a consultar|bajo (?:pedido|demanda)|sob consulta|na zapytanie|på begäran)\.?"
    r"|p\.?o\.?[ar]\.?|a\. ?a\.|tb[adc]|not (?:offered|available)|(?:contact|call|ask)(?: us| sales| for [^\W\d]+)?"
    r"|(?:custom |get a |request a )?quote|custom|consultar|withdrawn|discontinued|entfällt|x|\?|\W{0,2}[-–—]\W{0,2}",
    re.IGNORECASE,
)

_UNIT = re.compile(
    r"(?: ?(?:/|\b(?:per|pro|par|je|a|al|por) ) ?[^\W\d]{1,20}\.?"
    r"| (?:each|hourly|monthly|yearly|annually|p\.[am]\.|p/m|pcm|mtl\.?|ht|netto)"
    r"| ?(?:\+|plus|excl?\.?|zzgl\.?) ?(?:vat|tax|btw|mwst)\.?| ?\*{1,3}){1,3}$",
    re.IGNORECASE,
)
_OF_NO_WEIGHT = re.compile(
    r"\b(?:per|pro|par|je|a|al|por|each|ht|netto|plus|excl?|zzgl|vat|tax|btw|mwst"
    r"|(?:server|serveur|unit|unité|stück|stuk|piece|node|instance|vm|host)s?)\b|[^\w*]",
    re.IGNORECASE,
)
_HOURLY = re.compile(
    r"\bhourly\b|(?:/ ?|\b(?:per|pro|par|an) )(?:h|hr|hour|std|stunde|uur|heure)\b|^hour$", re.IGNORECASE
)
_FREE = re.compile(r"free|included|no charge|kostenlos|inklusive|gratis|inbegrepen|gratuit|inclus", re.IGNORECASE)
_NAMED_BY_FRAME = re.compile(r"(?:daily|weekly|monthly|yearly|annual) (?!price|cost|fee|charge|\()", re.IGNORECASE)
_IN_MILLIONS = re.compile(
    r"\b(?:millions?|millionen|mio|mln)\b|(?<!\w)m ?(?=[€£$]|eur\b)|(?<=[€£$]) ?m\b", re.IGNORECASE
)
_THOUSANDS_IN_CELL = re.compile(r"(?<=\d) ?(?:k|t(?= ?(?:€|eur)))(?= ?(?:[€£$]|[a-z]{3})?$)", re.IGNORECASE)
_ONCE = re.compile(r"one[- ](?:off|time)|\bonce\b|einmal|eenmalig|unique|una tantum", re.IGNORECASE)
_ODD_PERIOD = re.compile(r"\b(?:half|semi|bi|halb|viertel)[- ]?(?:year|annual|month|week|j[aä])", re.IGNORECASE)
_LONGEST_UNIT = 80


def without_unit(text: str) -> str:
    """A price or its heading, less an ending such as "per server per month"."""
    unit = _UNIT.search(text, max(0, len(text) - _LONGEST_UNIT))
    return text if unit is None or is_blank(text) else text[: unit.start()]


def reads_as_price(text: str) -> bool:
    plain = _THOUSANDS_IN_CELL.sub("", without_unit(text))
    return is_price(plain) or bool(_FREE.fullmatch(text)) or _has_foreign_sign(text)


def _has_foreign_sign(text: str) -> bool:
    """Whether a number's format adds one word that is no unit of time: most likely a currency that we do not know."""
    word = re.sub(r"[\d.\s]", "", without_unit(text)) if isinstance(text, NumberWithUnit) else ""
    return 0 < len(word) < 5 and not re.fullmatch(r"%|h|hrs?|std|mins?|[sdkm]|[kmgt]b|days?|mio", word, re.IGNORECASE)


def scale_named(text: str) -> str:
    """The key in `SCALES` that a heading or title names."""
    return "millions" if _IN_MILLIONS.search(text) else "thousands" if in_thousands(text) else ""


def split_billing_frame(text: str) -> tuple[str, str | None]:
    """The text without the time that a price is for, and that time. In "Daily backup", the first word is none."""
    if _ODD_PERIOD.search(text):
        return text, None
    if _HOURLY.search(text):
        return _HOURLY.sub("", text).strip(), "hour"
    first_word = named[0] if (named := _NAMED_BY_FRAME.match(text)) else ""
    rest, frame = split_frame(text.removeprefix(first_word))
    return first_word + rest, frame or ("month" if keyword(text) == "mrc" else None)


def each(frame: str) -> str:
    return f"an {frame}" if frame == "hour" else f"a {frame}"


class Prices:
    """Reads price cells, and refuses any whose currency or billing period differs from the others'."""

    def __init__(self, section: SheetTable, columns: Sequence[int], draft: Draft) -> None:
        self._section = section
        self._draft = draft
        cells = {column: [without_unit(row.cell(column)) for row in section.rows] for column in columns}
        shared = decimal_mark_of(text for texts in cells.values() for text in texts) if len(columns) > 1 else None
        chosen = draft.options.decimal_mark
        self._marks = {column: chosen or decimal_mark_of(texts) or shared for column, texts in cells.items()}
        self._explained = chosen is not None
        self._pasted = section.path is CLIPBOARD
        self._way_out = "use File > Import" if self._pasted else "say which is the decimal mark (--decimal-mark)"
        # A bare "period" may be the price's as well as the figure's.
        periods = [it for it in section.all_of(ColumnRole.PER) if keyword(section.header.cell(it)) == "period"]
        self._billing_columns = [*section.all_of(ColumnRole.BILLING), *periods]
        self._unknown_units: dict[str, None] = {}
        for column in columns:
            heading, unit = section.header.cell(column), section.unit(column)
            self._note_frame(section.header, column, unit.per)
            self._note_currency(section.header, column, currency_of(without_scale(heading)))
            if unit.measure and not scale_named(heading) and column not in section.chosen:
                draft.warn(
                    section.path, f"the prices under {section.label(column)} are in {unit.measure}, as a title says"
                )

    def at(self, row: Row, column: int) -> Decimal:
        section, cell = self._section, row.cell(column)
        text, scale = without_unit(cell), SCALES[section.unit(column).measure]
        if _FREE.fullmatch(text):
            return Decimal(0)
        frame = self._frame(row, column, cell[len(text) :])
        if _THOUSANDS_IN_CELL.search(text):
            text, scale = _THOUSANDS_IN_CELL.sub("", text), 1000
        if isinstance(cell, NumberWithUnit):
            if not is_price(text):
                self._unknown_units[re.sub(r"[\d.]+", "", text).strip()] = None
                scale = SCALES[scale_named(re.sub(r"[\d.]+", "", text))] if scale == 1 else scale
            text = cell.number
        try:
            price = parse_price(text, self._marks[column])
        except InputError as error:
            hint = f", or {self._way_out}" if is_ambiguous(text) else ""
            section.refuse(row, column, error.cause + hint)
        if not self._explained and is_ambiguous(text):
            self._explained = True
            how = f'"{text}" is read as {price}, and others alike; if not, {self._way_out}'
            self._draft.warn(section.path, f"{section.place(row, column)}: {how}")
        self._note_currency(row, column, currency_of(text))
        named = section.text(row, ColumnRole.CURRENCY)
        self._note_currency(row, column, currency_of(without_scale(named)) or named)
        if named and scale == 1:
            scale = SCALES[scale_named(named)]
        if scale > 1 and not getattr(text, "unscaled", False):
            price = Decimal(f"{(price * scale).normalize():f}")
        return self._converted(price, frame)

    def finish(self) -> None:
        """Say what the prices may be for, if that was not understood. Call it after the last `at`."""
        section, draft = self._section, self._draft
        if self._unknown_units:
            cause = "each price is taken as for one node and the same time, but some say"
            draft.doubt(section.path, f"{cause} {first_few(self._unknown_units)}")
        # Rows such as "Monthly prices" and "Yearly prices", or a column "per" that is read as the figures'.
        said = [it for it in section.captions() if PRICE_WORDS.search(it)]
        if section.cell(section.header, ColumnRole.QUANTITY) != ColumnRole.QUANTITY.value:
            said += [
                it
                for at in section.all_of(ColumnRole.PER)
                if keyword(section.header.cell(at)) == "per"
                for it in section.texts(at)
            ]
        frames = dict.fromkeys(frame for it in said if (frame := split_billing_frame(it)[1]))
        if len(frames) > 1 and not any(section.unit(it).per for it in self._marks):
            draft.doubt(
                section.path, f"all prices are taken as for the same time, but the table names {first_few(frames)}"
            )
        if "currency" not in draft.settings and not draft.base.currency:
            named = {currency_of(without_scale(it)) for it in section.captions() if PRICE_WORDS.search(it)} - {""}
            draft.settings |= {"currency": named.pop()} if len(named) == 1 else {}

    def _frame(self, row: Row, column: int, ending: str) -> str:
        """The time that the price is for, from its own ending, its row or its column."""
        frame = ""
        for place, unit in [(column, ending), *((it, row.cell(it)) for it in self._billing_columns)]:
            if is_blank(unit) or (frame and place != column):
                continue
            rest, named = split_billing_frame(unit.strip())
            if _ONCE.search(unit):
                self._section.refuse(row, place, "this price is paid once, and cannot be added to prices that recur")
            if _ODD_PERIOD.search(unit):
                self._section.refuse(row, place, "give this price for a week, a month, a quarter or a year")
            if _OF_NO_WEIGHT.sub("", without_currency(rest)):
                self._unknown_units[unit.strip()] = None
            frame = named or ""
            self._note_frame(row, place, frame)
        return frame or self._section.unit(column).per

    def _converted(self, price: Decimal, frame: str) -> Decimal:
        wanted = self._draft.options.prices_per
        if not (wanted and frame) or wanted == frame:
            return price
        exact = price * BILLING_HOURS[wanted] / BILLING_HOURS[frame]
        return Decimal(f"{exact.quantize(Decimal('0.0001'), ROUND_CEILING).normalize():f}")

    def _note_frame(self, row: Row, column: int, frame: str) -> None:
        if not frame:
            return
        wanted = self._draft.options.prices_per
        known = self._draft.billing_frame = wanted or self._draft.billing_frame or frame
        if frame != known and not wanted:
            way_out = "" if self._pasted else "; convert them all to one period (--prices-per)"
            self._section.refuse(
                row, column, f"this is for {each(frame)}, but other prices are for {each(known)}{way_out}"
            )

    def _note_currency(self, row: Row, column: int, currency: str) -> None:
        if currency and not same_currency(known := self._draft.settings.setdefault("currency", currency), currency):
            self._section.refuse(row, column, f"this is in {currency}, but other prices are in {known}")
