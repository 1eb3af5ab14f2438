"""The period and the phases of printed relief, and their union with the relief table's rows."""

import re
from dataclasses import dataclass, field
from decimal import Decimal

from circulars.importing.grammar import (
    CYCLE,
    DATE,
    FIGURE,
    MULTIPLE_WORD,
    MULTIPLE_WORDS,
    figure,
    pattern,
    read_cycle,
    read_date,
)
from circulars.importing.reading import Data
from circulars.importing.relief_phases import read_phases, read_unchanged_phases
from circulars.importing.relief_table import ReliefRow, ReliefTable
from circulars.importing.scan import Scan
from circulars.importing.sentences import Sentence, says_only, vocabulary
from circulars.terms import ALL, LEAPS, NEAR, PHASES

_RULE = pattern(r"\brule (?P<rule>\d+[a-z]?(?:\.\d+[a-z]?)*(?:\(\w{1,4}\))*)")
_ABOUT_GRANTING = vocabulary(
    "additionally affecting authority both due established factors following modified other provisions "
    "securities security series stock stocks temporarily under underlying volatility"
)
_PERIOD = pattern(
    r"(?:from|beginning|starting|effective) (?:(?:at |with )?the open(?:ing)?(?: of "
    r"(?:business|trading))? )?(?:on )?"
    rf"(?P<starts>{DATE}),? (?:and )?(?:until (?:further notice|withdrawn)|through (?:and including )?(?:"
    rf"(?:the close(?: of (?:business|trading))? on )?(?P<last_day>{DATE})"
    rf"|(?:the )?(?P<cycle>{CYCLE}) (?:expiration(?: cycle)?|cycle)))"
)
_ABOUT_THE_PERIOD = vocabulary("before date earlier granted prior relief sooner then time unless withdrawn")
_MULTIPLE = pattern(rf"(?P<multiple>{FIGURE})\s?(?:x|times)\b|\b(?P<word>{MULTIPLE_WORD})\b")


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
        text = sentence.text
        if not self.tables:
            return False
        if "temporarily established" in text:
            if rule := _RULE.search(text):
                scan.data["relief_rule"] = f"Rule {rule['rule']}"
            return says_only(_RULE.sub("", text), _ABOUT_GRANTING)
        if (period := _PERIOD.search(text)) and "relief" in text.lower():
            starts = read_date(period["starts"], scan.issued)
            through = period["last_day"] and read_date(period["last_day"], scan.issued)
            through = through or (period["cycle"] and read_cycle(period["cycle"], starts))
            self.periods.append((sentence, {"starts": str(starts), "through": str(through or "")}))
            text = text.replace(period[0], "")
            if says_only(text, _ABOUT_THE_PERIOD):
                return True
        if unchanged := read_unchanged_phases(text):
            return bool(self.notes) and not set(unchanged) & set(self.notes[-1].phases)
        multiple = _MULTIPLE.search(text)
        if phases := read_phases(_MULTIPLE.sub("", text, count=1)):
            times = multiple and (multiple["multiple"] or MULTIPLE_WORDS[multiple["word"].lower()])
            self.notes.append(Note(sentence, phases, Decimal(figure(times)) if times else None))
        return bool(phases)

    def apply(self, scan: Scan) -> None:
        used: list[Sentence] = []
        for index, table in enumerate(self.tables):
            after = self.tables[index - 1].end if index else 0
            before = self.tables[index + 1].start if index + 1 < len(self.tables) else len(scan.text)
            periods = [period for period in self.periods if after <= period[0].start < table.start]
            periods = periods or (self.periods if len(self.periods) == 1 else [])
            if len(periods) != 1:
                scan.flag(table.start, table.end, "No single period was found for this relief. Enter it.")
            sentence, period = periods[0] if len(periods) == 1 else (None, {})
            notes = [
                n for n in self.notes if table.start < n.sentence.start < before or n.sentence is sentence
            ]
            notes = notes or (self.notes if len(self.notes) == 1 else [])
            used += filter(None, [sentence, *_add_relief(scan, table, period, notes)])
        for sentence in [*(period[0] for period in self.periods), *(note.sentence for note in self.notes)]:
            if sentence not in used:
                scan.flag(sentence.start, sentence.end, "It is not clear which relief this is about.")


def _add_relief(scan: Scan, table: ReliefTable, period: Data, notes: list[Note]) -> list[Sentence]:
    """Classes with the same terms share an entry. Returns the notes that were used."""
    entries: dict[str, Data] = {}
    used: dict[int, Sentence] = {}
    problems: dict[str, list[str]] = {}
    # With no footnote at all, nothing limits the relief to some phases. A person still has to confirm that.
    unlimited = () if notes or re.search(r"[*†‡]|(?i:relief.* only)", scan.text) else PHASES
    for row in table.rows:
        terms = []
        for series, (amount, mark) in _amounts(row).items():
            fitting = [note for note in notes if note.sentence.mark == mark]
            # A lone note is about every figure that points to no other.
            fitting = fitting or (notes if len(notes) == 1 and not (mark and notes[0].sentence.mark) else [])
            note = fitting[0] if len(fitting) == 1 else None
            if problem := _disagreement(note, amount):
                problems.setdefault(problem, []).append(row.listed["symbol"])
            if row.bare and not (note and note.multiple):
                scan.data["relief_assumption"] = "A bare figure in the relief table is a multiple."
            if note:
                used[note.sentence.start] = note.sentence
            terms.append({"phases": note.phases if note else list(unlimited), "series": series, **amount})
        if terms:
            entry = entries.setdefault(repr(terms), {"classes": [], **period, "terms": terms})
            entry["classes"].append(row.listed)
    for problem, symbols in problems.items():
        scan.flag(table.start, table.end, f"{', '.join(dict.fromkeys(symbols))}: {problem}")
    if not table.rows:
        scan.flag(table.start, table.end, "No row of this relief table could be read. Enter its relief.")
    scan.data.setdefault("relief", []).extend(entries.values())
    return list(used.values())


def _amounts(row: ReliefRow) -> dict[str, tuple[Data, str]]:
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
