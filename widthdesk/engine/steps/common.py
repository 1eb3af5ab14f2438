"""The steps that widths and bands share: class, column and tier."""

from decimal import Decimal
from functools import lru_cache
from typing import TypedDict

from widthdesk.documents.parts import TABLE_NAMES, WIDTH
from widthdesk.engine.columns import BaseLimit, Match
from widthdesk.engine.facts import ClassMatch
from widthdesk.values.dates import long_date
from widthdesk.values.listings import KIND_WORDS
from widthdesk.values.money import NO_LIMIT, dollars, width_as_money, width_words


class Step(TypedDict):
    """One step of an answer. `value` is the figure that the step arrives at, if it has one."""

    text: str
    value: str | None
    source: str


def step(text: str, value: Decimal | None, source: str) -> Step:
    return {"text": text, "value": None if value is None else width_as_money(value), "source": source}


def class_step(found: ClassMatch) -> Step:
    option_class, via = found.option_class, found.via
    symbol = option_class.symbol
    if not option_class.listed:
        text = f"{symbol} is not in the class directory, so it counts as an ordinary stock."
    else:
        name = f" ({option_class.name})" if option_class.name else ""
        text = f"{symbol}{name} is {KIND_WORDS[option_class.kind]}."
    if found.typed != symbol:
        assumed = " on this date (assumed)" if via and via.assumed else ""
        text = f"{found.typed} is a root of {symbol}{assumed}. {text}"
    return step(text, None, "Class directory")


def cite(base_limit: BaseLimit, column: int, kind: str = WIDTH) -> str:
    """The source of a step: the circular, its row or table, and the column."""
    place = f"row {base_limit.row}" if kind == WIDTH else TABLE_NAMES[kind].lower()
    return f"{base_limit.circular.number}, {place}, column {column}"


def table_steps(
    base_limit: BaseLimit, found: ClassMatch, bid: Decimal, kind: str = WIDTH, ask: Decimal | None = None
) -> list[Step]:
    """Two steps: which column applies, and what its cell gives."""
    match = base_limit.widest_match(bid, ask)
    width = match.scale.width_for(bid, ask)
    column_source, cell_source, result = _cell_words(base_limit, match.column.number, kind, width)
    if len(base_limit.matches) == 1:
        text = _why_column(match, found)
    else:
        text = " ".join([_why_column(each, found) for each in base_limit.matches])
        text += f" The widest applies (assumed): here column {match.column.number}."
    if base_limit.waiting:
        number, starts = base_limit.waiting
        answers = base_limit.circular.number
        text = f"Its column of {number} starts on {long_date(starts)}, so {answers} answers. {text}"
    if base_limit.circular.document.days:
        text = f"{base_limit.circular.number} lists this day, and holds over the standing circular. {text}"
    return [step(text, None, column_source), step(match.scale.explain(bid, ask, result), width, cell_source)]


@lru_cache(maxsize=1024)
def _cell_words(base_limit: BaseLimit, column: int, kind: str, width: Decimal) -> tuple[str, str, str]:
    """The words that many answers share: the column's source, the cell's source, and what the cell gives."""
    column_source = f"{base_limit.circular.number}, column {column}"
    return column_source, cite(base_limit, column, kind), _cell_result(base_limit, column, width)


def _cell_result(base_limit: BaseLimit, column: int, width: Decimal) -> str:
    """What a cell gives, in words, with the other column's width if it is a multiple of that."""
    cell = base_limit.table.column(column).rows[base_limit.row]
    if cell.of is not None and cell.multiple is not None and width < NO_LIMIT:
        return f"{cell.multiple_words}'s {dollars(width / cell.multiple)}, or {width_words(width)}"
    return width_words(width)


def _why_column(match: Match, found: ClassMatch) -> str:
    number, symbol = match.column.number, found.option_class.symbol
    if match.member:
        once = " It applies once, to LEAPS too." if match.leaps else ""
        return f"Column {number} names {match.member}.{once}"
    if match.group:
        return f"Column {number} takes {match.group} funds, and {symbol} is assumed to be one."
    if match.leaps:
        return f"Column {number} takes LEAPS."
    return f"No other column names {symbol}, so column {number} applies."
