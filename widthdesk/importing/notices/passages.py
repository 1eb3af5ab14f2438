"""Goes through a notice's text. A passage is read only if patterns account for all of it."""

import re
from contextlib import suppress
from decimal import Decimal

from widthdesk.documents.parts import REPLACE, ROLL_OVER
from widthdesk.exceptions import BadValue
from widthdesk.importing import courtesies, slips
from widthdesk.importing.grammar import DATE, PRICE, figure, phrase, read_date
from widthdesk.importing.notices import boilerplate, letterhead, lists, sentences
from widthdesk.importing.notices.flow import Flow
from widthdesk.importing.notices.notice import REMOVES, UNNAMED, Facts, Notice, Passage, Statement
from widthdesk.importing.notices.parts import (
    PATTERNS,
    WHOSE,
    Part,
    facts_of,
    part_at,
    read_amount,
    read_rule,
)
from widthdesk.importing.notices.sentences import TOPICS, VERBS, has_kind
from widthdesk.importing.notices.tiers import TIERS, read_tiers
from widthdesk.importing.notices.venues import names_an_exchange
from widthdesk.importing.result import NOT_UNDERSTOOD, Reading
from widthdesk.importing.wording import CLASSES, LABEL, MULTIPLE, PHASE_LIST, THE, URL, WIDTHS, phases_in

MOST_PARTS = 60
# In characters, as a rule.
LONGEST_PART = 60
# Trying every word in every gap is slow, and a notice with more slips needs a clerk anyway.
MOST_REWORDINGS = 4
# A line that is shorter was not wrapped.
SHORT_LINE = 30
_BETWEEN = re.compile(r"[\s,;.:-]*+")
_GAP = re.compile(r"[\s,]*+")
_GAP_IN_TITLE = re.compile(r": ?(?=\S)|[\s,]*+")
_STOP = re.compile(r" ?[.:](?!\S)|\Z|(?=\n[A-Z])")
_LINE = re.compile(r".{1,200}+$", re.MULTILINE)
_WORD = re.compile(r"(?<=\s)\S")
_FULL_STOP = re.compile(r"(?<!\bInc)(?<!\bINC)(?<!\bCo)(?<!\bCorp)(?<!\bLtd)(?<!\bNo)[.!?][\")]?\s$")
_OPENING_PARTS = {"agents", "aside", "rule", "on", "starts", "day", "days"}
_LABEL = phrase(LABEL)
_OPENERS = [re.compile(r"(?:The|This|For|Please|Effective)\b|\*"), *letterhead.ITEMS]

# A label, and the kinds of part that can follow it.
_FIELDS = {
    phrase(rf"(?:multiplier|{WIDTHS})\s?:\s"): ("amount",),
    phrase(r"(?:time|phases?|session)\s?:\s"): ("phases",),
    phrase(rf"(?:issue )?{CLASSES}\s?:\s"): ("every", "classes"),
    phrase(r"(?:effective|start)(?: date)?\s?:\s"): ("days", "day", "starts"),
    phrase(r"reason\s?:\s"): ("aside",),
}
_SECTION = phrase(rf"{PHASE_LIST}:(?=\s(?-i:The)\s)")
_END_DATE = phrase(rf"(?:end date|through)\s?: (?P<through>{DATE})")
_EXAMPLE = phrase(
    rf"(?:please note (?:that )?)?{THE}standard {WIDTHS} is (?P<standard>{PRICE})(?: wide)?;? (?:so |and )?"
    rf"(?P<multiple>{MULTIPLE}) {THE}(?:that )?(?:{WIDTHS} )?is (?P<result>{PRICE})(?: wide)?\."
)
_STACKS = phrase(
    rf"(?:the|any|each) (?:standard )?{WIDTHS} (?:listed|already granted)"
    rf"(?: in the following| below|(?: at| in| on)?(?:(?: ,)? (?:and )?{URL})+)? "
    rf"(?:will be|is|are) (?:also )?(?P<multiple>{MULTIPLE})"
    rf"(?: the (?:listed|stated) {WIDTHS}| the {WIDTHS} (?:listed|stated)(?: in each (?:chart|table))?)?[.:]"
)
_FULL_LIST_ATTACHED = re.compile(r"(?is)(?=.*\battached\b).*\b(?:full|complete)\b")
_STRAY_TIERS = "It is not clear what these tiers are for. Enter them as relief, or as a standing table."
# Why a passage was not understood, by the words in it.
_CAUSES = {
    r"\bauction\b|\bcollar": (
        "This is about an auction's width, and not about market makers' quotes. "
        "If the desk holds that as its OEPW, add the term in the editor."
    ),
    r"\b(?:decreas|reduc|narrow|rescind|revok|terminat|remov)|no longer": (
        "This seems to narrow or end relief, and was not applied. Enter the change in the editor."
    ),
    r"\bexpiration\b.{0,20}\bmonths\b": (
        "This seems to state the standing rule for long-term series. Check that the standing circular has it."
    ),
    r"\b(?:puts|calls)\b": "This seems to be about puts or calls alone, but relief covers both.",
    r"^\*": "This footnote was not applied to what is marked with a star. Check what it changes.",
}


class Passages:
    """Reads a notice's text passage by passage, into a `Notice`.

    Each `_read_` method returns where its passage ends, or None if none of its kind starts at the place.
    """

    def __init__(self, notice: Notice) -> None:
        self.notice = notice
        self.lists = lists.Lists(notice)
        self._after_row = False
        self._after_courtesy = False
        self._tries_left = MOST_REWORDINGS
        # The phases of the heading that the sentences stand under.
        self._section: tuple[str, ...] = ()

    def read(self, source: str, first_line: int = 1) -> None:
        self.flow = Flow(source, self.notice, first_line)
        self.text = self.flow.text
        dated = letterhead.DATED.search(self.text)
        if dated:
            with suppress(BadValue):  # It is flagged in its place.
                self.notice.issued = read_date(dated["issued"], self.notice.given.reference_day)
        place = _skip(_BETWEEN, self.text, 0)
        while place < len(self.text):
            try:
                place = self._read_passage(place)
            except BadValue as error:
                if str(error) != NOT_UNDERSTOOD or not self._reword(place):
                    place = self._flag(place, str(error))
            place = _skip(_BETWEEN, self.text, place)

    def _reword(self, place: int) -> bool:
        """Mends the passage at the place, if with a plain word more or less all of it is understood."""
        written = self.text[place : self._passage_end(place)].rstrip()
        parts = [part for part in self._parts(place) if part.match.end() <= place + len(written)]
        # The slip is in the last part that was found or in the next, unless the sentence is a standard one.
        start, end = parts[-1].match.span() if parts else (place, place)
        if not (self._tries_left and self.text[end : place + len(written)].strip(".: ")):
            return False
        self._tries_left -= 1
        following = self.text[place + len(written) :][:LONGEST_PART]
        for gap, reworded in slips.rewordings(written):
            is_likely = start <= place + gap <= end + LONGEST_PART
            if (is_likely or boilerplate.is_standard(reworded)) and self._understands(reworded, following):
                self.flow.replace(place + gap, place + len(written), reworded[gap:])
                self.text = self.flow.text
                self.notice.remark(slips.slip_remark(written, reworded))
                return True
        return False

    def _understands(self, text: str, following: str) -> bool:
        """Whether a text, before the following words, would be read whole. The notice is not touched."""
        notice = self.notice
        trial = Passages(
            Notice(notice.given, Reading({}, text), notice.issued, full_names=dict(notice.full_names))
        )
        trial.flow = self.flow
        trial.text = text + following
        place = 0
        try:
            while place < len(text):
                place = _skip(_BETWEEN, trial.text, trial._read_passage(place))
        except BadValue:
            return False
        return not trial.notice.reading.unread

    def _read_passage(self, place: int) -> int:
        """Tries each kind of passage in turn. Raises BadValue if none fits."""
        tiers = TIERS.match(self.text, place)
        if tiers:
            self.notice.speaks_of_widths |= "bid" in tiers[0].lower()
            self.notice.flag(self._passage(tiers), _STRAY_TIERS)
            return tiers.end()
        end = self._read_letterhead(place) or self._read_greeting(place) or self._read_list(place)
        if end:
            return end
        readers = (
            self._read_field,
            self._read_boilerplate,
            self._read_list_promise,
            self._read_stacking,
            self._read_words,
        )
        for read in readers:
            end = read(place)
            if end:
                self.lists.interrupt()
                self._after_row = False
                self._after_courtesy = read == self._read_boilerplate
                return end
        end = self._read_footer(place) or self._read_letterhead(place, [letterhead.SENDER])
        if end:
            return end
        raise BadValue(NOT_UNDERSTOOD)

    def _passage(self, match: re.Match[str]) -> Passage:
        return self.flow.passage(*match.span())

    def _first_match(self, patterns: list[re.Pattern[str]], place: int) -> re.Match[str] | None:
        for pattern in patterns:
            match = pattern.match(self.text, place)
            if match:
                return match
        return None

    def _read_letterhead(self, place: int, items: list[re.Pattern[str]] = letterhead.ITEMS) -> int | None:
        item = self._first_match(items, place)
        if not item:
            return None
        letterhead.read_item(item, self._passage(item), self.notice)
        return item.end()

    def _read_greeting(self, place: int) -> int | None:
        greeting = courtesies.greeting_at(self.text, place)
        return self._pass_over(greeting.end()) if greeting else None

    def _read_footer(self, place: int) -> int | None:
        """Reads a sentence of small print, or a line of the signature that follows a courtesy."""
        if self._after_courtesy:
            line = _LINE.match(self.text, place)
            if line and courtesies.is_signature(line[0]):
                return self._pass_over(line.end())
        end = self._passage_end(place)
        return self._pass_over(end) if courtesies.is_small_print(self.text[place:end]) else None

    def _pass_over(self, end: int) -> int:
        self.notice.remark(courtesies.PASSED_OVER)
        self.lists.close()
        self._after_courtesy = True
        return end

    def _read_list(self, place: int) -> int | None:
        """Reads a list's heading, the headings of its columns, or one of its rows."""
        end = self._read_list_heading(place) or self._read_columns(place) or self._read_row(place)
        if end:
            self._after_row = True
            self._after_courtesy = False
        return end

    def _read_list_heading(self, place: int) -> int | None:
        heading = lists.heading_at(self.text, place)
        if not heading:
            return None
        kind, match = heading
        self.lists.start_at_heading(kind, match)
        return match.end()

    def _read_columns(self, place: int) -> int | None:
        columns = lists.COLUMNS.match(self.text, place)
        if not columns:
            return None
        self.notice.speaks_of_widths = True
        self.lists.check_columns(self._passage(columns))
        return columns.end()

    def _read_row(self, place: int) -> int | None:
        row = self.lists.row_at(self.text, place)
        if not row:
            return None
        try:
            self.lists.read_row(row, self._passage(row))
        except BadValue as error:
            self.notice.flag(self._passage(row), str(error))
        return row.end()

    def _read_field(self, place: int) -> int | None:
        """Reads a label with its value, as in “Multiplier: 2X”, or a heading that names phases."""
        section = _SECTION.match(self.text, place)
        if section:
            self._section = phases_in(section[0])
            return section.end()
        end_date = _END_DATE.match(self.text, place)
        if end_date:
            through = read_date(end_date["through"], self.notice.issued)
            self.notice.add_general({"through": through}, self._passage(end_date))
            return end_date.end()
        for pattern, kinds in _FIELDS.items():
            label = pattern.match(self.text, place)
            if not label:
                continue
            for kind in kinds:
                value = PATTERNS[kind].match(self.text, label.end())
                if value:
                    facts = facts_of(Part(kind, value), self.notice)
                    self.notice.add_general(facts, self.flow.passage(place, value.end()))
                    return value.end()
        return None

    def _read_boilerplate(self, place: int) -> int | None:
        standard = courtesies.standard_sentence_at(self.text, place)
        if standard:
            if standard["rule"]:
                self.notice.reading.data.setdefault("relief_rule", read_rule(standard["rule"]))
            elif courtesies.points_elsewhere(standard[0]):
                self.notice.points_elsewhere = True
            if _FULL_LIST_ATTACHED.match(standard[0]):
                self.notice.attached_list = self._passage(standard)
            return standard.end()
        remark = self._first_match(boilerplate.REMARKS, place)
        return remark.end() if remark else None

    def _read_list_promise(self, place: int) -> int | None:
        """Reads a standard sentence on what becomes of the relief that was granted before."""
        found = self._first_match(boilerplate.PROMISES, place)
        if not found:
            return None
        if found.re is boilerplate.REPLACES:
            self.notice.add_general({"list": REPLACE}, self._passage(found))
        elif found.re is boilerplate.KEEPS_WIDER:
            self.notice.keeps_wider = True
        else:
            self.notice.unchanged = self._passage(found)
        return found.end()

    def _read_stacking(self, place: int) -> int | None:
        """Reads a sentence that applies a multiple to the standard width, or to widths already listed."""
        found = self._first_match([_EXAMPLE, _STACKS], place)
        if not found:
            return None
        facts: Facts = {"amount": read_amount(found["multiple"])}
        if found.re is _STACKS:
            facts["stacks"] = True
        else:
            expected = Decimal(figure(found["standard"])) * Decimal(facts["amount"].value)
            if Decimal(figure(found["result"])) != expected:
                raise BadValue("These figures don't agree with the multiple. Check which is right.")
        self.notice.add_general(facts, self._passage(found))
        return found.end()

    def _read_words(self, place: int) -> int | None:
        """Reads a sentence or a title. A title has no verb, and may run straight into what follows it."""
        parts = self._parts(place)
        verb = next((at for at, part in enumerate(parts) if part.kind in {*VERBS, "agents"}), len(parts))
        for count in range(verb, 0, -1):
            if has_kind(parts[:count], TOPICS) and self._ends_title(parts, count):
                self._add_title(parts[:count])
                return parts[count - 1].match.end()
        if verb == len(parts):
            return None
        stop = _STOP.match(self.text, parts[-1].match.end())
        return self._add_sentence(parts, stop) if stop else None

    def _parts(self, place: int) -> list[Part]:
        """The run of parts from the place, up to other words or the next row, heading or label."""
        parts: list[Part] = []
        while len(parts) < MOST_PARTS:
            part = self._part_at(place, parts)
            if not part:
                break
            # What is on a sentence's own line belongs to it.
            may_end = not has_kind(parts, VERBS) or (self.text[place - 1] == "\n" and part.kind == "classes")
            # In capitals, “WIDTHS ARE $10” has no row for the class ARE.
            in_capitals = parts and self.text[parts[-1].match.start() : place].isupper()
            if in_capitals and part.kind in {"verb", "amount"}:
                may_end = self.text[place - 1] == "\n"
            # In “Changes to Differentials: AAA”, the topic is no label.
            if part.kind in TOPICS and not has_kind(parts, TOPICS):
                may_end = may_end and self.text[place - 1] == "\n"
            if parts and may_end and self._starts_structure(place):
                break
            parts.append(part)
            # In “Differentials: AAA and BBB”, the colon does what a dash would.
            is_title = has_kind(parts, TOPICS) and not (has_kind(parts, VERBS) or self.notice.grants)
            place = _skip(_GAP_IN_TITLE if is_title else _GAP, self.text, part.match.end())
        return parts

    def _part_at(self, place: int, before: list[Part]) -> Part | None:
        """The next part. Names before “widths” are taken for exchanges only if one of them is known."""
        part = part_at(self.text, place)
        # “BOX has established …” names an exchange, though it could be a symbol.
        agents = PATTERNS["agents"].match(self.text, place)
        if agents and part and part.match[0] == agents[0] and names_an_exchange(agents[0], self.notice):
            return Part("agents", agents)
        whose = WHOSE.match(self.text, place)
        if not whose:
            return part
        if has_kind(before, VERBS) and not whose["number"]:
            return part
        if part and part.match.end() > whose.end():
            return part
        return Part("whose", whose) if names_an_exchange(whose["venues"], self.notice) else part

    def _starts_structure(self, place: int) -> bool:
        """Whether a row with a figure, a heading or a label starts at the place."""
        row = lists.row_at(self.text, place)
        return bool(
            (row and row["amount"])
            or lists.heading_at(self.text, place)
            or self._first_match([lists.COLUMNS, *letterhead.ITEMS, *_FIELDS], place)
        )

    def _ends_title(self, parts: list[Part], count: int) -> bool:
        """Whether a title can end after the first `count` parts."""
        end = parts[count - 1].match.end()
        if count == len(parts):
            if re.match(r"\.?(?:\n(?![a-z])|$)|(?: -|:)? [A-Z\d]|(?<=-) ", self.text[end : end + 4]):
                return True
            return self._starts_structure(_skip(_BETWEEN, self.text, end))
        following = parts[count]
        opens_sentence = following.kind in _OPENING_PARTS and has_kind(parts[count:], TOPICS)
        starts_anew = self.text[end] == "\n" or opens_sentence
        return starts_anew and self.text[end] != "," and following.match[0][0].isupper()

    def _add_title(self, parts: list[Part]) -> None:
        passage = self.flow.passage(parts[0].match.start(), parts[-1].match.end())
        passage = passage._replace(text=passage.text.rstrip(" -"))
        facts = sentences.read_title(parts, self.notice)
        self._record_details(parts, [facts], passage)
        self.notice.add_general(facts, passage, is_title=True)

    def _add_sentence(self, parts: list[Part], stop: re.Match[str]) -> int:
        """Adds a sentence, with any tiers after its colon, and returns where it ends. Raises BadValue."""
        passage = self.flow.passage(parts[0].match.start(), stop.end())
        clauses = sentences.read_sentence(parts, self.notice)
        introduces_list = stop[0].endswith(":")
        tiers = TIERS.match(self.text, _skip(_BETWEEN, self.text, stop.end())) if introduces_list else None
        for facts in clauses:
            if tiers and "amount" in facts:
                raise BadValue("This gives a figure, and tiers as well. Check which is meant.")
            if self._section and (introduces_list or "amount" in facts):
                facts.setdefault("phases", self._section)
                if not set(facts["phases"]) <= set(self._section):
                    raise BadValue("This and its heading differ on the phases. Check which is right.")
        if len(clauses) > 1 and any(facts.get("classes", UNNAMED) == UNNAMED for facts in clauses):
            raise BadValue("This gives several figures, but doesn't name the classes of each.")
        self._record_details(parts, clauses, passage)
        amount = self._amount_of_tiers(tiers) if tiers else {}
        for facts in clauses:
            facts |= amount
            classes = facts.get("classes")
            if classes is None and introduces_list and not tiers and facts.get("list") != ROLL_OVER:
                classes = UNNAMED
            if classes is None and "amount" in facts and "agents" in facts:
                raise BadValue("This gives a figure, but it is not clear to which classes.")
            if classes is None:
                self.notice.add_general(facts, passage)
            elif classes == UNNAMED and not has_kind(parts, {"filed"}):
                self.lists.start_at_sentence(facts, passage)
            elif facts.get("verb") == REMOVES:
                self.notice.removed.append(Statement(facts, passage))
            else:
                self.notice.grants.append(Statement(facts, passage))
        return (tiers or stop).end()

    def _amount_of_tiers(self, tiers: re.Match[str]) -> Facts:
        """The tiers as an amount. If they are faulty, flags them and gives no amount."""
        try:
            return {"amount": read_tiers(tiers)}
        except BadValue as error:
            self.notice.flag(self._passage(tiers), str(error))
            return {}

    def _record_details(self, parts: list[Part], clauses: list[Facts], passage: Passage) -> None:
        """Records what a sentence or title says beside its relief: its rule, its exchanges and so on."""
        # “The list” alone may be any list.
        self.notice.speaks_of_widths |= has_kind(parts, {*TOPICS, "amount"}) or not has_kind(parts, {"list"})
        for part in parts:
            if part.kind == "rule":
                self.notice.reading.data.setdefault("relief_rule", read_rule(part.match["rule"]))
            elif part.kind == "filed":
                self.notice.points_elsewhere = True
        for facts in clauses:
            for venue in (*facts.get("agents", ()), *facts.get("venues", ())):
                self.notice.venues.setdefault(venue, passage)

    def _flag(self, place: int, reason: str) -> int:
        """Flags the passage at the place, and returns where it ends."""
        end = self._passage_end(place)
        passage = self.flow.passage(place, end)
        if reason == NOT_UNDERSTOOD:
            self.notice.flag(passage, _likely_cause(passage.text), teachable=True)
        else:
            self.notice.flag(passage, reason)
        if passage.text.endswith(":") and " " in passage.text:
            self.lists.start_at_sentence({}, passage)
        return end

    def _passage_end(self, place: int) -> int:
        """Where the next sentence, row or heading starts."""
        word_starts = (word.start() for word in _WORD.finditer(self.text, place + 1))
        return next((start for start in word_starts if self._starts_passage(start)), len(self.text))

    def _starts_passage(self, place: int) -> bool:
        """Whether reading can resume at this word, after text that was not understood."""
        text = self.text
        if text[place - 2] == ":" and text[place - 3].isalpha() and TIERS.match(text, place):
            return True
        if text[place].islower():
            return False
        before = text[max(place - 10, 0) : place]
        starts_line = text[place - 1] == "\n"
        may_be_row = starts_line or self._after_row or before[-2:-1] == ":"
        if may_be_row and lists.row_at(text, place):
            return True
        if _FULL_STOP.search(before) and text[place] not in "($-":
            return True
        if starts_line:
            previous_line_length = place - text.rfind("\n", 0, place - 1)
            if previous_line_length < SHORT_LINE or self._first_match(_OPENERS, place):
                return True
            follows_lower_case_word = re.search(r"\b[a-z]+\n$", before)
            if not follows_lower_case_word and PATTERNS["agents"].match(text, place):
                return True
        return bool(
            lists.heading_at(text, place) or self._first_match([_LABEL, lists.COLUMNS, *_FIELDS], place)
        )


def _likely_cause(text: str) -> str:
    """The reason to give for a passage that was not understood."""
    for words, cause in _CAUSES.items():
        if re.search(words, text, re.IGNORECASE):
            return cause
    return NOT_UNDERSTOOD


def _skip(gap: re.Pattern[str], text: str, place: int) -> int:
    match = gap.match(text, place)
    return match.end() if match else place
