"""Combines the parts of one sentence or title into what it says."""

import re
from itertools import pairwise

from widthdesk.documents.parts import CHANGE, REPLACE, ROLL_OVER
from widthdesk.exceptions import BadValue
from widthdesk.importing.grammar import one_line
from widthdesk.importing.notices.notice import ESTABLISHES, GRANTS, REMOVES, SETS, UNNAMED, Facts, Notice
from widthdesk.importing.notices.parts import Part, facts_of
from widthdesk.importing.result import NOT_UNDERSTOOD
from widthdesk.values.terms import ALL

TOPICS = {"widths", "table", "relief_list", "full_list"}
VERBS = {"verb", "widens", "multiplies", "refers", "narrows", "removes", "adds", "rolls"}
_LISTS = {"list", "relief_list"}
# The parts that only a sentence about the list itself can have.
_OF_THE_LIST = {*_LISTS, "full_list", "current", "changes", "removes", "adds", "rolls"}
_AMOUNTS = {"amount", "multiplies"}
_CLASSES = {"classes", "every", "unnamed", "filed"}
_PERIOD = {"starts", "through"}
_WHERE = {"agents", "venues"}
# The parts of “the Acme widths for AAA”.
_SUBJECT_KINDS = ["whose", "widths", "classes"]
# These say how things stand on a day. Other verbs tell of a change, which may last.
_STATE = re.compile(r"(?i)(?:(?:will|shall|may|can)\s(?:be|have|quote)|is|are)(?:\s(?:quoted|\w+[bp]led))?")
_FACT_NAMES = {"starts": "first day", "through": "end", "agents": "exchanges", "venues": "exchanges"}


def has_kind(parts: list[Part], kinds: set[str]) -> bool:
    """Whether any of the parts is of one of the kinds."""
    return any(part.kind in kinds for part in parts)


def fact_name(name: str) -> str:
    """What messages call a fact."""
    return _FACT_NAMES.get(name, name)


def read_title(parts: list[Part], notice: Notice) -> Facts:
    """What a title says. Raises BadValue."""
    if has_kind(parts, {"and", "also_at", "current", "changes"}):
        raise BadValue(NOT_UNDERSTOOD)
    facts = _gather(parts, notice)
    if "previous" in facts and "amount" not in facts:
        raise BadValue(NOT_UNDERSTOOD)
    if _says(parts, r"changes? (?:to|in)", {"aside"}):
        facts["verb"] = SETS
    elif has_kind(parts, {"full_list"}):
        facts["list"] = REPLACE
    return facts


def read_sentence(parts: list[Part], notice: Notice) -> list[Facts]:
    """What a sentence says: one set of facts for each thing that it grants, or just one. Raises BadValue."""
    if has_kind(parts, _OF_THE_LIST) or _maintains_list(parts):
        return [_read_list_sentence(parts, notice)]
    statements = []
    for subject in _split_by_exchange(parts):
        for facts in _read_clauses(subject, notice):
            facts |= _read_verb(subject, facts)
            if _is_one_day(subject):
                facts["one_day"] = True
            statements.append(facts)
    # “… and Jade open outcry quotes” adds a phase at one of the exchanges.
    for facts in list(statements):
        addition = facts.pop("also_at", None)
        if not addition:
            continue
        venues = set(addition["venues"])
        is_named_before = any(venues <= set(other.get("venues", ())) for other in statements)
        if "phases" not in facts or not is_named_before:
            raise BadValue(NOT_UNDERSTOOD)
        if venues <= set(facts["venues"]):
            statements.append(facts | addition)
    return statements


def _says(parts: list[Part], words: str, kinds: set[str] = VERBS) -> bool:
    """Whether a part of one of the kinds has the words."""
    texts = (one_line(part.match[0]) for part in parts if part.kind in kinds)
    return any(re.search(words, text, re.IGNORECASE) for text in texts)


def _read_verb(parts: list[Part], facts: Facts) -> Facts:
    """What a sentence's verb does to the width that it gives. Raises BadValue."""
    if has_kind(parts, {"narrows"}):
        if facts.get("classes", UNNAMED).every:
            raise BadValue("This narrows relief for all classes, which no notice can. Withdraw that instead.")
        return {"list": CHANGE}
    if _says(parts, "establish"):
        return {"verb": ESTABLISHES}
    # Relief for a stretch of days leaves a class what it had for the days after.
    is_brief = "amount" in facts and has_kind(parts, {"days"})
    if is_brief or _says(parts, "temporarily|grant|allow|provide|receive|will have"):
        return {"verb": GRANTS}
    if _says(parts, "chang|revis|modif|updat"):
        return {"verb": SETS}
    if has_kind(parts, {"widens"}):
        return {"verb": SETS if "amount" in facts else GRANTS}
    if _says(parts, r"^(?:will|shall) (?:\w+ )?be$") and facts.keys() & {"amount", "classes"}:
        return {"verb": SETS}
    return {}


def _maintains_list(parts: list[Part]) -> bool:
    """Whether a sentence keeps up relief for “certain” classes, and gives no figure."""
    is_vague = _says(parts, "certain|various|several", {"unnamed"})
    return _says(parts, "maintain") and is_vague and not has_kind(parts, _AMOUNTS)


def _read_list_sentence(parts: list[Part], notice: Notice) -> Facts:
    """Reads a sentence that removes from the list, adds to it, gives it or rolls it over. Raises BadValue."""
    facts = _gather(parts, notice)
    if sum(part.kind in VERBS for part in parts) != 1 or facts.get("classes", UNNAMED).every:
        raise BadValue(NOT_UNDERSTOOD)
    if has_kind(parts, {"removes"}):
        # To remove “the width” may be to lift the limit.
        is_clear = has_kind(parts, _LISTS) or _says(parts, "relief|standard", {*TOPICS, "current", "removes"})
        is_clear = is_clear and "classes" in facts and not has_kind(parts, {"filed"})
        allowed = {"classes", "starts", "previous"}
        meaning = {"verb": REMOVES}
    elif has_kind(parts, {"adds"}):
        is_clear = _says(parts, "^to ", _LISTS)
        allowed = {"classes", "amount", "phases", "series", *_PERIOD}
        meaning = {"list": CHANGE, "verb": GRANTS}
    elif has_kind(parts, {"full_list"}):
        is_clear = _says(parts, "^(?:is|will be)$") and _says(parts, "below|as follows", {"aside"})
        allowed = _PERIOD
        meaning = {"list": REPLACE}
    else:
        is_clear = _rolls_over(parts)
        if facts.get("classes") == UNNAMED and _says(parts, "certain|various|several", {"unnamed"}):
            del facts["classes"]
        allowed = _PERIOD
        meaning = {"list": ROLL_OVER}
    if not is_clear or facts.keys() - allowed - _WHERE:
        raise BadValue(NOT_UNDERSTOOD)
    return facts | meaning


def _rolls_over(parts: list[Part]) -> bool:
    """Whether a sentence carries on all of the list. “The relief will continue” may be about any relief."""
    if has_kind(parts, {*_LISTS, "current"}):
        return has_kind(parts, {"rolls"}) or _says(parts, "extend|maintain")
    return has_kind(parts, {"widths"}) and (_maintains_list(parts) or _says(parts, "roll|carr"))


def _split_by_exchange(parts: list[Part]) -> list[list[Part]]:
    """Makes a sentence for each exchange of “The Acme widths for AAA and the Jade widths for BBB are …”."""
    starts = [index for index, part in enumerate(parts) if part.kind == "whose"]
    if len(starts) < 2:
        return [parts]
    size = len(_SUBJECT_KINDS)
    subjects = [parts[start : start + size] for start in starts]
    for subject in subjects:
        if [part.kind for part in subject] != _SUBJECT_KINDS:
            raise BadValue(NOT_UNDERSTOOD)
    for start, next_start in pairwise(starts):
        if any(part.kind not in {"and", "aside"} for part in parts[start + size : next_start]):
            raise BadValue(NOT_UNDERSTOOD)
    before = parts[: starts[0]]
    after = parts[starts[-1] + size :]
    return [before + subject + after for subject in subjects]


def _is_one_day(parts: list[Part]) -> bool:
    """Whether the sentence gives a width “on” a day, rather than a change that starts then."""
    is_state = all(_STATE.fullmatch(part.match[0]) for part in parts if part.kind in VERBS)
    return (
        is_state and has_kind(parts, {"on"}) and has_kind(parts, _AMOUNTS) and not has_kind(parts, {"starts"})
    )


def _read_clauses(parts: list[Part], notice: Notice) -> list[Facts]:
    clauses = _clauses(parts)
    is_about_widths = has_kind(parts, TOPICS) or any(
        part.kind == "amount" and "wide" in part.match[0].lower() for part in parts
    )
    if not (is_about_widths and has_kind(clauses[0], VERBS)) or any(
        _is_unclear(clause) for clause in clauses
    ):
        raise BadValue(NOT_UNDERSTOOD)
    if has_kind(parts, {"refers"}):
        return [_read_reference(parts, notice)]
    granting = [clause for clause in clauses if has_kind(clause, _AMOUNTS)]
    # A clause without an amount can only go on about the period: “and remains in effect through May 1”.
    rest = [part for clause in clauses[1:] if not has_kind(clause, _AMOUNTS) for part in clause]
    if (
        has_kind(rest, TOPICS)
        or _gather(rest, notice).keys() - _PERIOD
        or granting != clauses[: len(granting)]
    ):
        raise BadValue(NOT_UNDERSTOOD)
    if len(granting) < 2:
        return [_gather(parts, notice)]
    return _share([*granting[:-1], granting[-1] + rest], notice)


def _clauses(parts: list[Part]) -> list[list[Part]]:
    clauses: list[list[Part]] = [[]]
    for part in parts:
        if part.kind == "and":
            clauses.append([])
        else:
            clauses[-1].append(part)
    return clauses


def _is_unclear(clause: list[Part]) -> bool:
    """Whether a clause has two verbs, or says “increased $5”, which may be by $5 or to $5."""
    without_to = [part.match[0] for part in clause if part.kind == "amount" and not part.match["to"]]
    by_or_to = has_kind(clause, {"widens"}) and any("$" in amount for amount in without_to)
    if has_kind(clause, {"narrows"}) and without_to:
        return True
    return by_or_to or sum(part.kind in VERBS for part in clause) > 1


def _read_reference(parts: list[Part], notice: Notice) -> Facts:
    """Reads a sentence that refers to the notice which this one updates, and takes that one's end."""
    facts = _gather(parts, notice)
    if facts.pop("classes", UNNAMED) != UNNAMED or facts.keys() - {"agents", "through"}:
        raise BadValue(NOT_UNDERSTOOD)
    if "through" in facts:
        notice.remark("It updates an earlier notice, and is taken to end with that one.")
    return facts


def _gather(parts: list[Part], notice: Notice) -> Facts:
    """The facts of all the parts. Raises BadValue if two of them disagree."""
    facts: Facts = {}
    for part in parts:
        for name, value in facts_of(part, notice).items():
            if facts.setdefault(name, value) != value:
                raise BadValue(f"This gives the {fact_name(name)} twice, and differently. Check it.")
    return facts


def _share(clauses: list[list[Part]], notice: Notice) -> list[Facts]:
    """The facts of each clause of a sentence that gives several figures. Raises BadValue.

    What comes before the first clause's own words holds for all. So do classes and days at the very end.
    """
    own_facts = [_gather(clause, notice) for clause in clauses]
    own_kinds = _AMOUNTS | _CLASSES if "classes" in own_facts[-1] else _AMOUNTS
    opening = clauses[0][: _first_index(clauses[0], own_kinds)]
    ending = clauses[-1][_first_index(clauses[-1], _AMOUNTS) :]
    shared = {}
    for name, value in _gather(ending, notice).items():
        can_be_shared = name in {"classes", "venues", *_PERIOD} or value == ALL
        if can_be_shared and not any(name in facts for facts in own_facts[:-1]):
            shared[name] = value
    shared |= _gather(opening, notice)
    statements = [shared | facts for facts in own_facts]
    names = {name for facts in statements for name in facts} - {"previous"}
    unclear = [name for name in names if not all(name in facts for facts in statements)]
    if unclear:
        raise BadValue(
            f"It is not clear which of the figures the {fact_name(min(unclear))} go with. Check it."
        )
    return statements


def _first_index(parts: list[Part], kinds: set[str]) -> int:
    return next(index for index, part in enumerate(parts) if part.kind in kinds)
