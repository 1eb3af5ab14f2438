"""Reads the period and the phases of a circular's relief, and joins them to its relief tables' rows."""

import re
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from widthdesk.importing.grammar import (
    CYCLE,
    DATE,
    FIGURE,
    MULTIPLE_WORD,
    MULTIPLE_WORDS,
    figure,
    read_cycle,
    read_date,
    sentence_pattern,
)
from widthdesk.importing.phrases import DAY, EXCHANGE, RELIEF, SET_OUT, WIDTHS
from widthdesk.importing.relief_phases import PHASE_LIST, read_phases
from widthdesk.importing.relief_table import ReliefRow, ReliefTable
from widthdesk.importing.result import Data
from widthdesk.importing.scan import Scan
from widthdesk.importing.sentences import Sentence
from widthdesk.importing.wording import CLASSES, THE, THROUGH, UNLESS_WITHDRAWN, phases_in
from widthdesk.values.terms import ALL, LEAPS, NEAR, PHASES
from widthdesk.values.text import first_full_match
from widthdesk.values.trading_days import Through

_GRANTS = sentence_pattern(
    rf"(?:additionally )?(?:(?:due to|because of) {THE}volatility in the underlying "
    r"(?:stocks?|securit(?:y|ies))"
    rf"(?: and other factors(?: affecting (?:both )?{THE}options and {THE}underlying)?)? )?"
    rf"{EXCHANGE}(?: (?:by its authority )?under (?:the provisions of )?(?:{EXCHANGE} )?"
    r"rule (?P<rule>\d+[a-z]?(?:\.\d+[a-z]?)*(?:\(\w{1,4}\))*))? "
    rf"has temporarily (?:established|set) (?:modified )?{WIDTHS} (?:in|for) "
    rf"(?:{THE}(?:option )?series of )?the following {CLASSES}"
)
_APPLIES = r"(?:(?:is|has been|will be)(?: granted| effective| in effect)?|applies|will apply|runs)"
_MULTIPLE = (
    rf"(?:(?P<multiple>{FIGURE})\s?(?:x|times)|(?P<word>{MULTIPLE_WORD})|a multiple of)"
    rf"(?: {WIDTHS}(?: {SET_OUT})?)?"
)
_PERIOD = (
    rf"(?:from|beginning|starting|effective)(?: on)? {DAY} (?:and )?"
    rf"(?:until (?:further notice|withdrawn)|{THROUGH} "
    rf"(?:(?P<last_day>{DATE})|{THE}(?P<cycle>{CYCLE}) (?:expiration(?: cycle)?|cycle)))"
)
_SUBJECT = (
    rf"(?:(?:this|the) )?{RELIEF}(?: granted)?(?: above| below)?"
    rf"(?: is {_MULTIPLE}(?: and {_APPLIES})?| {_APPLIES})?"
)
# `phases` takes any words, which `read_phases` must then account for.
_TERMS = [
    sentence_pattern(rf"{_SUBJECT}(?: (?P<phases>.+?))?? {_PERIOD}(?: {UNLESS_WITHDRAWN})?"),
    sentence_pattern(rf"{_SUBJECT}(?: {_PERIOD})? (?P<phases>.+?)(?: {UNLESS_WITHDRAWN})?"),
]
_UNCHANGED = sentence_pattern(
    rf"(?P<phases>{PHASE_LIST}) (?:apply|applies|remains?|are|is) (?:unchanged|the same|unaffected)"
)


@dataclass
class PhaseNote:
    """A sentence that says which phases relief covers, and perhaps by what multiple."""

    sentence: Sentence
    phases: list[str]
    multiple: Decimal | None


@dataclass
class ReliefPeriod:
    """A sentence that says when relief holds. `days` has a relief entry's `starts` and `through`."""

    sentence: Sentence
    days: Data


@dataclass
class ReliefTerms:
    """Collects the sentences on relief, and then applies each to the table that it is about."""

    tables: list[ReliefTable]
    periods: list[ReliefPeriod] = field(default_factory=list)
    notes: list[PhaseNote] = field(default_factory=list)

    def read(self, scan: Scan, sentence: Sentence) -> bool:
        """Reads a sentence on relief, and returns whether all of it was understood. Raises BadValue."""
        if not self.tables:
            return False
        grants = _GRANTS.fullmatch(sentence.text)
        if grants:
            if grants["rule"]:
                scan.data["relief_rule"] = f"Rule {grants['rule']}"
            return True
        unchanged = _UNCHANGED.fullmatch(sentence.text)
        if unchanged:
            return bool(self.notes) and set(phases_in(unchanged["phases"])).isdisjoint(self.notes[-1].phases)
        match = first_full_match(_TERMS, sentence.text)
        if not match:
            return False
        phases = read_phases(match["phases"] or "")
        times = match["multiple"] or MULTIPLE_WORDS.get((match["word"] or "").lower())
        if not phases and (match["phases"] or times):
            return False
        if match["day"]:
            self.periods.append(ReliefPeriod(sentence, _read_days(match, scan.issued)))
        if phases:
            multiple = Decimal(figure(times)) if times else None
            self.notes.append(PhaseNote(sentence, phases, multiple))
        return True

    def apply(self, scan: Scan) -> None:
        """Adds each table's relief to the data, and flags the sentences that no table used."""
        used: list[Sentence] = []
        for index, table in enumerate(self.tables):
            previous_end = self.tables[index - 1].end if index else 0
            next_start = self.tables[index + 1].start if index + 1 < len(self.tables) else len(scan.text)
            period = self._period_of(scan, table, previous_end)
            if period:
                used.append(period.sentence)
            else:
                scan.flag(table.start, table.end, "No single period was found for this relief. Enter it.")
            notes = self._notes_of(table, next_start, period)
            used += _add_relief(scan, table, period.days if period else {}, notes)
        sentences = [period.sentence for period in self.periods] + [note.sentence for note in self.notes]
        for sentence in sentences:
            if sentence not in used:
                scan.flag(sentence.start, sentence.end, "It is not clear which relief this is about.")

    def _period_of(self, scan: Scan, table: ReliefTable, previous_end: int) -> ReliefPeriod | None:
        """The one period stated between the table before and this one, or else the circular's only one."""
        periods = [period for period in self.periods if previous_end <= period.sentence.start < table.start]
        if not periods and len(self.periods) == 1:
            periods = self.periods
        periods = [
            period
            for period in periods
            if not period.sentence.mark or _covers_all(scan, period.sentence, table)
        ]
        return periods[0] if len(periods) == 1 else None

    def _notes_of(self, table: ReliefTable, next_start: int, period: ReliefPeriod | None) -> list[PhaseNote]:
        """The notes below the table or in its period's sentence, or else the circular's only one."""
        notes = []
        for note in self.notes:
            is_below = table.start < note.sentence.start < next_start
            if is_below or (period and note.sentence is period.sentence):
                notes.append(note)
        if not notes and len(self.notes) == 1 and (self.notes[0].sentence.mark or len(self.tables) == 1):
            return self.notes
        return notes


def _read_days(match: re.Match[str], issued: date | None) -> Data:
    """A period's `starts` and `through`. The latter is empty for “until withdrawn”. Raises BadValue."""
    starts = read_date(match["day"], issued)
    through: Through = None
    if match["last_day"]:
        through = read_date(match["last_day"], issued)
    elif match["cycle"]:
        through = read_cycle(match["cycle"], starts)
    return {"starts": str(starts), "through": str(through or "")}


def _covers_all(scan: Scan, sentence: Sentence, table: ReliefTable) -> bool:
    """Whether the sentence is about every figure: they are all marked alike, and not for another footnote."""
    marks = {marks for row in table.rows for _, marks in row.amounts.values()}
    if marks == {frozenset()}:
        # Copied out of a PDF, a footnote's number may have run into a figure, as in 3.01.
        return not sentence.mark.isdigit() or sentence.mark in scan.text[: table.start]
    return len(marks) == 1 and (not sentence.mark or marks == {frozenset([sentence.mark])})


def _add_relief(scan: Scan, table: ReliefTable, period: Data, notes: list[PhaseNote]) -> list[Sentence]:
    """Adds a table's relief to the data, and returns the sentences of the notes that it used.

    Classes with the same terms share an entry.
    """
    entries: dict[str, Data] = {}
    used: dict[int, Sentence] = {}
    problems: dict[str, list[str]] = {}
    # With no footnote at all, nothing limits the relief to some phases. A person still has to confirm that.
    may_be_limited = notes or re.search(r"[*†‡]|(?i:relief.* only)", scan.text)
    phases_without_note = () if may_be_limited else PHASES
    general = notes if len(notes) == 1 and _covers_all(scan, notes[0].sentence, table) else []
    for row in table.rows:
        terms = []
        for series, (amount, marks) in _amounts(row).items():
            fitting = general or [note for note in notes if (marks or {""}) == {note.sentence.mark}]
            note = fitting[0] if len(fitting) == 1 else None
            problem = _disagreement(note, amount)
            if problem:
                problems.setdefault(problem, []).append(row.listed["symbol"])
            if row.bare and not (note and note.multiple):
                scan.data["relief_assumption"] = "A bare figure in the relief table is a multiple."
            if note:
                used[note.sentence.start] = note.sentence
            phases = note.phases if note else list(phases_without_note)
            terms.append({"phases": phases, "series": series, **amount})
        entry = entries.setdefault(repr(terms), {"classes": [], **period, "terms": terms})
        entry["classes"].append(row.listed)
    for problem, symbols in problems.items():
        scan.flag(table.start, table.end, f"{', '.join(dict.fromkeys(symbols))}: {problem}")
    if not table.rows:
        scan.flag(table.start, table.end, "No row of this relief table could be read. Enter its relief.")
    scan.data.setdefault("relief", []).extend(entries.values())
    return list(used.values())


def _amounts(row: ReliefRow) -> dict[str, tuple[Data, frozenset[str]]]:
    """The row's amounts without trailing zeros. Equal ones for near-term series and LEAPS become one."""
    amounts = {}
    for series, (amount, marks) in row.amounts.items():
        trimmed = {form: re.sub(r"(\.\d*?)0+$", r"\1", value).rstrip(".") for form, value in amount.items()}
        amounts[series] = (trimmed, marks)
    if NEAR in amounts and amounts[NEAR] == amounts.get(LEAPS):
        return {ALL: amounts[NEAR]}
    return amounts


def _disagreement(note: PhaseNote | None, amount: Data) -> str:
    """What to tell the reviewer if an amount has no note, or its note gives another multiple. Else ""."""
    if note is None:
        return "no note that was understood says which phases the relief covers. Check them."
    if note.multiple is not None and Decimal(amount.get("multiple") or 0) != note.multiple:
        return f"the note says {note.multiple}x, but the table says otherwise. The table was followed."
    return ""
