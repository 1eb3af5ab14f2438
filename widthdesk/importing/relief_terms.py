"""The period and the phases of printed relief, and their union with the relief table's rows."""

import re
from dataclasses import dataclass, field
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
)
from widthdesk.importing.phrases import (
    CLASSES,
    DAY,
    EXCHANGE,
    RELIEF,
    SET_OUT,
    THE,
    WIDTHS,
    first_match,
    whole,
)
from widthdesk.importing.relief_phases import PHASE_LIST, phases_in, read_phases
from widthdesk.importing.relief_table import ReliefRow, ReliefTable
from widthdesk.importing.result import Data
from widthdesk.importing.scan import Scan
from widthdesk.importing.sentences import Sentence
from widthdesk.values.terms import ALL, LEAPS, NEAR, PHASES

_GRANTS = whole(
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
    r"(?:until (?:further notice|withdrawn)|through (?:and including )?(?:"
    rf"(?:the close(?: of (?:business|trading))? on )?(?P<last_day>{DATE})"
    rf"|{THE}(?P<cycle>{CYCLE}) (?:expiration(?: cycle)?|cycle)))"
)
_UNLESS = (
    rf"unless (?:sooner )?withdrawn(?: by {EXCHANGE})?"
    r"(?: (?:prior to|before) (?:that (?:time|date)|then)| sooner| earlier)?"
)
_SUBJECT = (
    rf"(?:(?:this|the) )?{RELIEF}(?: granted)?(?: above| below)?"
    rf"(?: is {_MULTIPLE}(?: and {_APPLIES})?| {_APPLIES})?"
)
# `phases` takes any words, which `read_phases` must then account for.
_TERMS = [
    whole(rf"{_SUBJECT}(?: (?P<phases>.+?))?? {_PERIOD}(?: {_UNLESS})?"),
    whole(rf"{_SUBJECT}(?: {_PERIOD})? (?P<phases>.+?)(?: {_UNLESS})?"),
]
_UNCHANGED = whole(
    rf"(?P<phases>{PHASE_LIST}) (?:apply|applies|remains?|are|is) (?:unchanged|the same|unaffected)"
)


@dataclass
class Note:
    sentence: Sentence
    phases: list[str]
    multiple: Decimal | None


@dataclass
class ReliefTerms:
    tables: list[ReliefTable]
    periods: list[tuple[Sentence, Data]] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)

    def read(self, scan: Scan, sentence: Sentence) -> bool:
        if not self.tables:
            return False
        if grants := _GRANTS.fullmatch(sentence.text):
            if grants["rule"]:
                scan.data["relief_rule"] = f"Rule {grants['rule']}"
            return True
        if unchanged := _UNCHANGED.fullmatch(sentence.text):
            return bool(self.notes) and set(phases_in(unchanged["phases"])).isdisjoint(self.notes[-1].phases)
        if not (match := first_match(_TERMS, sentence.text)):
            return False
        phases = read_phases(match["phases"] or "")
        times = match["multiple"] or MULTIPLE_WORDS.get((match["word"] or "").lower())
        if not phases and (match["phases"] or times):
            return False
        if match["day"]:
            starts = read_date(match["day"], scan.issued)
            through = match["last_day"] and read_date(match["last_day"], scan.issued)
            through = through or (match["cycle"] and read_cycle(match["cycle"], starts))
            self.periods.append((sentence, {"starts": str(starts), "through": str(through or "")}))
        if phases:
            self.notes.append(Note(sentence, phases, Decimal(figure(times)) if times else None))
        return True

    def apply(self, scan: Scan) -> None:
        used: list[Sentence] = []
        for index, table in enumerate(self.tables):
            after = self.tables[index - 1].end if index else 0
            before = self.tables[index + 1].start if index + 1 < len(self.tables) else len(scan.text)
            periods = [period for period in self.periods if after <= period[0].start < table.start]
            periods = periods or (self.periods if len(self.periods) == 1 else [])
            periods = [
                period for period in periods if not period[0].mark or _covers_all(scan, period[0], table)
            ]
            if len(periods) != 1:
                scan.flag(table.start, table.end, "No single period was found for this relief. Enter it.")
            sentence, period = periods[0] if len(periods) == 1 else (None, {})
            notes = [
                n for n in self.notes if table.start < n.sentence.start < before or n.sentence is sentence
            ]
            if not notes and len(self.notes) == 1 and (self.notes[0].sentence.mark or len(self.tables) == 1):
                notes = self.notes
            used += filter(None, [sentence, *_add_relief(scan, table, period, notes)])
        for sentence in [*(period[0] for period in self.periods), *(note.sentence for note in self.notes)]:
            if sentence not in used:
                scan.flag(sentence.start, sentence.end, "It is not clear which relief this is about.")


def _covers_all(scan: Scan, sentence: Sentence, table: ReliefTable) -> bool:
    """Whether the sentence is about every figure: they are all marked alike, and not for another footnote."""
    marks = {marks for row in table.rows for _, marks in row.amounts.values()}
    if marks == {frozenset()}:
        # Copied out of a PDF, a footnote's number may have run into a figure, as in 3.01.
        return not sentence.mark.isdigit() or sentence.mark in scan.text[: table.start]
    return len(marks) == 1 and (not sentence.mark or marks == {frozenset([sentence.mark])})


def _add_relief(scan: Scan, table: ReliefTable, period: Data, notes: list[Note]) -> list[Sentence]:
    """Adds the relief to the data.

    Classes with the same terms share an entry. Returns the notes that were used.
    """
    entries: dict[str, Data] = {}
    used: dict[int, Sentence] = {}
    problems: dict[str, list[str]] = {}
    # With no footnote at all, nothing limits the relief to some phases. A person still has to confirm that.
    unlimited = () if notes or re.search(r"[*†‡]|(?i:relief.* only)", scan.text) else PHASES
    general = notes if len(notes) == 1 and _covers_all(scan, notes[0].sentence, table) else []
    for row in table.rows:
        terms = []
        for series, (amount, marks) in _amounts(row).items():
            fitting = general or [note for note in notes if (marks or {""}) == {note.sentence.mark}]
            note = fitting[0] if len(fitting) == 1 else None
            if problem := _disagreement(note, amount):
                problems.setdefault(problem, []).append(row.listed["symbol"])
            if row.bare and not (note and note.multiple):
                scan.data["relief_assumption"] = "A bare figure in the relief table is a multiple."
            if note:
                used[note.sentence.start] = note.sentence
            terms.append({"phases": note.phases if note else list(unlimited), "series": series, **amount})
        entry = entries.setdefault(repr(terms), {"classes": [], **period, "terms": terms})
        entry["classes"].append(row.listed)
    for problem, symbols in problems.items():
        scan.flag(table.start, table.end, f"{', '.join(dict.fromkeys(symbols))}: {problem}")
    if not table.rows:
        scan.flag(table.start, table.end, "No row of this relief table could be read. Enter its relief.")
    scan.data.setdefault("relief", []).extend(entries.values())
    return list(used.values())


def _amounts(row: ReliefRow) -> dict[str, tuple[Data, frozenset[str]]]:
    amounts = {
        series: (
            {form: re.sub(r"(\.\d*?)0+$", r"\1", value).rstrip(".") for form, value in amount.items()},
            mark,
        )
        for series, (amount, mark) in row.amounts.items()
    }
    return {ALL: amounts[NEAR]} if NEAR in amounts and amounts[NEAR] == amounts.get(LEAPS) else amounts


def _disagreement(note: Note | None, amount: Data) -> str:
    if note is None:
        return "no note that was understood says which phases the relief covers. Check them."
    if note.multiple is not None and Decimal(amount.get("multiple") or 0) != note.multiple:
        return f"the note says {note.multiple}x, but the table says otherwise. The table was followed."
    return ""
