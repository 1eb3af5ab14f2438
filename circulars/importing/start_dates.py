"""Later effective dates: of the whole circular, of a column, or of a class's place in a column."""

import re
from dataclasses import dataclass, field

from circulars.document.parts import APR, OEPW, WIDTH
from circulars.importing.grammar import DATE, NUMBER, SYMBOLS, pattern, read_date, symbols_in
from circulars.importing.headings import GROUP, LEAPS, plain_name
from circulars.importing.reading import Data
from circulars.importing.scan import Scan
from circulars.importing.sentences import Sentence, says_only, vocabulary

_FROM = pattern(
    r"\b(?:effective|takes? effect|beginning|starting|as of|appl(?:y|ies) from)"
    rf"(?: on| as of| from)?(?: the open(?:ing)?(?: of (?:business|trading))? on)? (?P<date>{DATE})"
)
_CONDITION = pattern(r",? (?P<words>upon (?:the )?completion of [\w\s]{1,80})\.?$")
_KIND = re.compile(r"\b(?:APR|OEPW)\b")
_ORIGIN = pattern(r"\bfrom column (?P<number>\d{1,2})\b")
_COLUMNS = pattern(r"\bcolumns? \d{1,2}\b(?:(?:,|,? and) \d{1,2}\b)*")
_GROUPS = pattern(rf"\b(?:leaps\b|{GROUP})")
_OTHERS = pattern(r"\ball other (?:options? )?classes")
_NOT_SYMBOLS = pattern(rf"\b(?:APR|OEPW|CBOE)\b|(?<=change\sfrom\s){NUMBER}|\bpage \d+")
_ABOUT_STARTING = vocabulary(
    "above added all based become becomes being below change changes changing current "
    "expected following forth "
    "included indicated join joins move moves new only page parameters planned requirements "
    "revised scheduled "
    "apply set settings table widths"
)
_ABOUT_THE_REST = vocabulary(
    "again all apr convenience oepw other parameters provided remain same settings unchanged"
)


@dataclass
class Start:
    sentence: Sentence
    day: str
    kinds: list[str]
    symbols: list[str]
    columns: list[int]
    # Groups of funds and LEAPS, which have no dates of their own, but only their column's.
    groups: list[str]
    # The column that the classes leave.
    origin: int | None
    of_default: bool

    @property
    def names_classes(self) -> bool:
        return bool(self.symbols or self.groups or self.of_default)


@dataclass
class StartDates:
    """Gathers the statements first, since one can qualify another."""

    starts: list[Start] = field(default_factory=list)
    others_unchanged: bool = False

    def read(self, scan: Scan, sentence: Sentence) -> bool:
        text = sentence.text
        if re.search(r"(?i)\b(?:all|apr|oepw)\b.*remain", text) and says_only(text, _ABOUT_THE_REST):
            self.others_unchanged |= "all other" in text.lower()
            return True
        if not (when := _FROM.search(text)):
            return False
        rest = text.replace(when[0], "")
        condition, rest = _take(_CONDITION, rest)
        origin, rest = _take(_ORIGIN, rest)
        columns, rest = _take(_COLUMNS, rest)
        others, rest = _take(_OTHERS, rest)
        groups = [plain_name(name) for name in _GROUPS.findall(rest)]
        rest = _NOT_SYMBOLS.sub("", _GROUPS.sub("", rest))
        named = re.search(SYMBOLS, rest)
        if not says_only(rest.replace(named[0], "", 1) if named else rest, _ABOUT_STARTING):
            return False
        marked = scan.marked.get(sentence.mark, []) if sentence.start > scan.first_marked else []
        symbols = symbols_in(named[0]) if named else [] if groups or others else marked
        if sentence.mark and not (symbols or columns or groups or others):
            return False
        kinds = [kind.lower() for kind in _KIND.findall(text)]
        day = str(read_date(when["date"], scan.issued))
        numbers = [int(number) for number in re.findall(r"\d+", columns[0] if columns else "")]
        left = int(origin["number"]) if origin else None
        self.starts.append(Start(sentence, day, kinds, symbols, numbers, groups, left, bool(others)))
        if condition:
            note = (
                f"The date for {', '.join(symbols) or 'this change'} is a planned one: {condition['words']}."
            )
            scan.data.setdefault("notes", []).append(note)
        return True

    def apply(self, scan: Scan) -> None:
        for start in self.starts:
            if not self._apply(scan, start):
                reason = "This date could not be tied to the circular, a column or its classes. Enter it."
                scan.flag(start.sentence.start, start.sentence.end, reason)

    def _apply(self, scan: Scan, start: Start) -> bool:
        columns = [column for kind in start.kinds or (WIDTH, APR, OEPW) for column in scan.columns(kind)]
        # Until its date a class is in the default column, so that is the only one it can be said to leave.
        defaults = [column["number"] for column in columns if column.get("default")]
        if start.origin is not None and not (start.symbols and start.origin in defaults):
            return False
        if start.columns:
            columns = [column for column in columns if column["number"] in start.columns]
            if {column["number"] for column in columns} != set(start.columns):
                return False
        if start.groups or start.of_default:
            columns = [column for column in columns if _is_wholly_named(column, start)]
            return bool(columns) and all(_set_start(column, start.day) for column in columns)
        if start.symbols:
            return _start_classes(scan, start, columns)
        if not (start.kinds or start.columns):
            return scan.data.setdefault("effective", start.day) == start.day
        # A table "for all classes" from a date, where only some classes change: the rest hold already.
        same_day = [other for other in self.starts if (other.day, other.kinds) == (start.day, start.kinds)]
        if self.others_unchanged and not start.columns and any(other.names_classes for other in same_day):
            return True
        return bool(columns) and all(_set_start(column, start.day) for column in columns)


def _take(words: re.Pattern[str], text: str) -> tuple[re.Match[str] | None, str]:
    return words.search(text), words.sub("", text, count=1)


def _is_wholly_named(column: Data, start: Start) -> bool:
    names = {*column.get("groups", []), *[LEAPS] * column.get("leaps", False)}
    names |= {m["symbol"] if isinstance(m, dict) else m for m in column.get("classes", [])}
    return (names, column.get("default", False)) == ({*start.symbols, *start.groups}, start.of_default)


def _set_start(part: Data, day: str) -> bool:
    return part.setdefault("starts", day) == day


def _start_classes(scan: Scan, start: Start, columns: list[Data]) -> bool:
    found, agreed = set(), True
    for column in columns:
        members = [m if isinstance(m, dict) else {"symbol": m} for m in column.get("classes", [])]
        named = [member for member in members if member["symbol"] in start.symbols]
        found |= {member["symbol"] for member in named}
        # A root, such as a weekly's, is its class and one more letter.
        whole = all(member in named or member["symbol"][:-1] in start.symbols for member in members)
        if named and start.kinds and whole:
            agreed &= _set_start(column, start.day)
        elif named:
            agreed &= all([_set_start(member, start.day) for member in named])  # noqa: C419
            column["classes"] = [member if len(member) > 1 else member["symbol"] for member in members]
            if start.kinds:
                reason = (
                    "Only some classes of a column change. Until then they would be in the default column."
                )
                scan.flag(start.sentence.start, start.sentence.end, reason)
    return agreed and found == set(start.symbols)
