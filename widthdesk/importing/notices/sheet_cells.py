"""Reads the dates and figures in a spreadsheet of classes and widths, as its own values spell them."""

import re
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, time
from functools import partial

from widthdesk.exceptions import BadValue
from widthdesk.importing.grammar import phrase
from widthdesk.importing.notices.columns import SheetColumn
from widthdesk.importing.notices.notice import OPEN_ENDED, Notice, Passage, StatedAmount
from widthdesk.importing.notices.parts import PATTERNS, read_amount
from widthdesk.importing.wording import AMOUNT
from widthdesk.tablefiles import Row
from widthdesk.values.dates import MONTHS, long_date
from widthdesk.values.file_dates import NUMERIC_DATE, parse_day_or_time, settle_order
from widthdesk.values.file_numbers import (
    EITHER_MARK,
    settle_decimal_comma,
    with_decimal_point,
    without_currency,
)
from widthdesk.values.money import parse_price, plain
from widthdesk.values.pasted_tiers import parse_tiers
from widthdesk.values.text import quoted
from widthdesk.values.trading_days import Cycle, Through, parse_through

_AMOUNT = phrase(AMOUNT)
_NUMBER = re.compile(r"[.,]?[0-9]+(?:[.,][0-9]+|[ '’][0-9]{3}\b)*")
# In tiers, a space parts a bid from its width.
_NUMBER_IN_TIERS = re.compile(r"(?<![0-9])[0-9]*(?:[.,][0-9]+)+")
_FIGURE = re.compile(rf"(?P<number>{_NUMBER.pattern})(?: ?(?:[x×]|times|wide))?", re.IGNORECASE)
_CYCLE = re.compile(r"[0-9]{4}-[0-9]{1,2}|[a-z]+ [0-9]{4}", re.IGNORECASE)
# How a workbook gives a cell that it holds as a date.
_WORKBOOK_DATE = re.compile(r"(?P<date>[0-9]{4}-[0-9]{2}-(?P<day>[0-9]{2})) 00:00:00")
_IN_FULL = "write them like 2013-02-04, and import it again."
_HOW_TO_WRITE = "A figure is written like $10, 2x or no limit."


def is_figure(cell: str) -> bool:
    """Whether a cell is an amount or a number, in any spelling."""
    return bool(_AMOUNT.fullmatch(cell) or _number_in(cell))


def _number_in(cell: str) -> str | None:
    """The number of a cell that is one figure, such as 7,50 $ or 1,5x."""
    found = _FIGURE.fullmatch(without_currency(cell))
    return found["number"] if found and not re.match(NUMERIC_DATE, cell) else None


class CellReader:
    """Reads a spreadsheet's cells. It tells the reviewer of each doubt that it settles."""

    def __init__(self, rows: list[Row], notice: Notice) -> None:
        self.notice = notice
        cells = Counter(cell for row in rows for cell in row.filled)
        self.decimal_comma = settle_decimal_comma(Counter(filter(None, map(_number_in, cells.elements()))))
        order = settle_order(cells)
        self.day_first = order.day_first
        if order.example:
            notice.remark(f"{order.note} If that is wrong, {_IN_FULL}")
        elif order.note:
            notice.remark(order.note)
        if self.day_first is not None:
            self._check_one_order(cells)

    def _check_one_order(self, cells: Iterable[str]) -> None:
        """Flags a sheet with signs that some of its dates have the day and the month swapped."""
        if any(settle_order({cell: 1}).day_first not in (None, self.day_first) for cell in cells):
            self.notice.flag_document(f"Some of its dates have the day first, and some the month: {_IN_FULL}")
        # A spreadsheet that expects the other order converts what it can, and leaves the rest as text.
        converted = [found for found in map(_WORKBOOK_DATE.fullmatch, cells) if found]
        if converted and all(int(found["day"]) <= 12 for found in converted):
            self.notice.flag_document(
                "Some of its dates are text and some are not, so the spreadsheet may have swapped the day "
                f"and the month of such as {converted[0]['date']}: {_IN_FULL}"
            )

    def as_prose(self, cell: str, passage: Passage) -> str:
        """A cell outside the table, with a date or a figure spelled as the reader of text expects."""
        # What can't be respelled is left for that reader to flag.
        with suppress(BadValue):
            if _WORKBOOK_DATE.fullmatch(cell) or re.fullmatch(NUMERIC_DATE, cell):
                return self.start(cell).isoformat()
            if _number_in(cell):
                return self._respell(cell)
        for found in re.finditer(r"\b(0?[1-9]|1[0-2])/(0?[1-9]|1[0-2])/[0-9]{2,4}\b", cell):
            # Saving a sheet in another country changes its cells of dates, but not its sentences.
            if self.day_first and int(found[1]) != int(found[2]):
                self.notice.flag(
                    passage, f"{found[0]} was read month first, but the table has the day first. Check it."
                )
        return cell

    def start(self, cell: str) -> date:
        """Reads a first day. Raises BadValue."""
        return self._whole_day(cell, time.min)

    def end(self, cell: str) -> Through:
        """Reads a last day or a cycle. Raises BadValue."""
        if PATTERNS["open_ended"].fullmatch(cell):
            return OPEN_ENDED
        if _CYCLE.fullmatch(cell):
            return parse_through(cell)
        day = self._whole_day(cell, time.min, time(23, 59), time(23, 59, 59))
        if day.day == 1:
            cycle = Cycle(day.year, day.month)
            self.notice.remark(
                f"An end was read as {long_date(day)}. A spreadsheet also makes that day of “{cycle.name}”: "
                "if the cycle is meant, give its last day."
            )
        return day

    def _whole_day(self, cell: str, *edges: time) -> date:
        """Reads a date, whose time of day may only be one of the `edges`."""
        parsed = parse_day_or_time(cell, self.day_first)
        if not isinstance(parsed, datetime):
            return parsed
        if parsed.time().replace(microsecond=0) not in edges:
            raise BadValue(
                f"{quoted(cell)} has the time {parsed:%H:%M}, but a list's relief runs by whole days. "
                "Give only the day."
            )
        return parsed.date()

    def figure(self, cell: str, column: SheetColumn) -> StatedAmount:
        """Reads a cell of an amount column. Raises BadValue."""
        _refuse_other_kinds(cell)
        if ":" in cell:
            # A spreadsheet program never respells a text, so the rest of the sheet says nothing of its marks.
            decimal_comma = settle_decimal_comma(Counter(_NUMBER_IN_TIERS.findall(cell)))
            tiers = _NUMBER_IN_TIERS.sub(partial(self._plain_number, decimal_comma), cell)
            return StatedAmount("tiers", parse_tiers(tiers))
        text = self._respell(cell)
        unit = "width" if text.startswith("$") else column.unit
        if unit == "width" and column.unit == "multiple":
            raise BadValue(
                f"{quoted(cell)} is a width, but {quoted(column.heading)} is a column of multiples."
            )
        if _AMOUNT.fullmatch(text):
            return read_amount(text)
        try:
            number = parse_price(text)
        except BadValue as error:
            raise BadValue(f"{error} {_HOW_TO_WRITE}") from None
        if not unit:
            raise BadValue(
                f"{quoted(column.heading)} doesn't say whether {cell} is a width or a multiple. "
                f"Write ${cell} or {cell}x, or head the column Width or Multiplier."
            )
        return read_amount(f"${plain(number)}" if unit == "width" else f"{plain(number)}x")

    def _respell(self, cell: str) -> str:
        """A figure with decimal points, and any sign of dollars as a $ before it. Raises BadValue."""
        bare = without_currency(cell)
        sign = "$" if re.search(r"\$|USD", cell) and not re.search(r"\$|USD", bare) else ""
        return sign + _NUMBER.sub(partial(self._plain_number, self.decimal_comma), bare)

    def _plain_number(self, decimal_comma: bool | None, found: re.Match[str]) -> str:
        """A number with a decimal point. Raises BadValue if it may be a thousand times what it seems."""
        number = found[0]
        if not EITHER_MARK.fullmatch(number):
            return with_decimal_point(number, decimal_comma)
        has_comma = "," in number
        # A workbook gives its numbers with points, even if its texts have decimal commas.
        if (has_comma and decimal_comma is None) or (decimal_comma and not has_comma):
            small = plain(parse_price(number.replace(",", ".")))
            large = re.sub("[.,]", "", number)
            raise BadValue(
                f"{quoted(number)} is ambiguous: it may be {small} or {large}. "
                "Leave out a mark of thousands, or give decimals a fourth digit."
            )
        respelled = with_decimal_point(number, decimal_comma)
        if has_comma or decimal_comma is None:
            self.notice.remark(
                f"{quoted(number)} was read as {plain(parse_price(respelled))}. "
                "Check whether its mark is for decimals or for thousands."
            )
        return respelled


def _refuse_other_kinds(cell: str) -> None:
    """Raises BadValue for a cell of an amount column that holds a date, a percentage or other money."""
    if _looks_like_date(cell):
        raise BadValue(
            f"{quoted(cell)} looks like a date, which a spreadsheet makes of such as 3-4 or 7.5. "
            f"Type it again. {_HOW_TO_WRITE}"
        )
    if "%" in cell:
        raise BadValue(f"{quoted(cell)} is a percentage, and doesn't say of what. {_HOW_TO_WRITE}")
    if re.search("[¢£¥€]", cell):
        raise BadValue(f"{quoted(cell)} is not in dollars. {_HOW_TO_WRITE}")


def _looks_like_date(cell: str) -> bool:
    """Whether a cell is a date in any form: in full, as 4-Mar or Jul-50, or as a serial day."""
    words = re.findall(r"[a-z]+|[0-9]+", cell.lower())
    if len(words) == 2 and any(word in MONTHS for word in words):
        return True
    # A cell's format may dress a serial day as money. Whole thousands are more likely meant.
    serial = re.fullmatch(r"[1-7][0-9][ ,.'’]?(?!000)[0-9]{3}(?:[.,]00?)?", without_currency(cell))
    if serial and not EITHER_MARK.fullmatch(cell):
        return True
    return bool(re.match(rf"{NUMERIC_DATE}|[0-9]{{4}}-[0-9]+-[0-9]", cell))
