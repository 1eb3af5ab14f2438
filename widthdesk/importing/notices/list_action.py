"""Tells what a notice does to the list: whether it adds to it, changes it, replaces it or rolls it over."""

import re
from collections import defaultdict
from decimal import Decimal

from widthdesk.documents.parts import CHANGE, REPLACE, ROLL_OVER
from widthdesk.importing.given import check_action
from widthdesk.importing.notices.notice import (
    ESTABLISHES,
    OPEN_ENDED,
    SETS,
    Facts,
    Notice,
    Statement,
    symbols_of,
)
from widthdesk.importing.result import ADD, Data
from widthdesk.values.terms import ALL, ALL_PHASES, PHASES, Term
from widthdesk.values.text import listed, some_of

_WHOLE_DAY = Term(PHASES).cases
_REMEDY = "If that is wrong, import it again with --list."
_ASSUMED = {
    ADD: "It doesn't say that it changes or replaces the list, so it adds relief beside the rest.",
    CHANGE: "It says what the widths will be, so it is a change: each class gets exactly these terms.",
    REPLACE: "It establishes a quarter's widths, so it is the whole list: other classes leave it.",
}


def read_action(notice: Notice, grants: list[Statement]) -> str:
    """One of LIST_ACTIONS, or "" if the notice only adds relief.

    What it says outright comes first, then what the clerk gave, then what its words suggest.
    """
    named = [grant for grant in grants if symbols_of([grant])]
    action = _stated_action(notice, grants, named)
    given = notice.given.list_action
    # A rollover or a full list can print its changes too.
    if action == CHANGE and (given == ROLL_OVER or (given == REPLACE and notice.has_plain_rows)):
        action = given
    if action:
        check_action(notice.reading, action, notice.given)
    elif given:
        action = given
    else:
        action = _suggested_action(notice, named)
        if action != ADD or (notice.has_plain_rows and any("amount" in grant.facts for grant in named)):
            notice.remark(f"{_ASSUMED[action]} {_REMEDY}")
    if notice.attached_list and notice.has_plain_rows and action != REPLACE and not given:
        notice.flag(notice.attached_list, "Its rows may be this full list, or not. Say which with --list.")
    if action == ADD:
        return ""
    _check_action(notice, named, action)
    return action


def _stated_action(notice: Notice, grants: list[Statement], named: list[Statement]) -> str:
    """What the notice says outright that it does, or ""."""
    stated = {each.facts.get("list"): each for each in [*grants, *notice.general]}
    if notice.has_plain_rows and named and (REPLACE in stated or notice.follows_notice):
        return REPLACE
    if REPLACE in stated:
        notice.flag(stated[REPLACE].passage, "This speaks of a whole list, but none was found. Check it.")
    has_relief = any("amount" in grant.facts for grant in grants) or named or notice.removed
    if ROLL_OVER in stated or (notice.unchanged and not has_relief):
        return ROLL_OVER
    if notice.removed or (named and CHANGE in stated) or any(_narrows(grant.facts) for grant in named):
        return CHANGE
    if grants and all(grant.facts["classes"].every for grant in grants):
        # Relief for all classes is outside the list.
        return ADD
    return ""


def _narrows(facts: Facts) -> bool:
    """Whether a flat width is less than the previous one."""
    amount = facts.get("amount")
    return bool(amount and amount.field == "width" and Decimal(amount.value) < facts.get("previous", 0))


def _suggested_action(notice: Notice, named: list[Statement]) -> str:
    """What the notice's words suggest. Relief that is partial or for a day leaves the rest as it is."""
    if not named or _partly_covered(named):
        return ADD
    for grant in named:
        amount = grant.facts.get("amount")
        if not amount or amount.field == "multiple" or _is_one_day(grant):
            return ADD
        if grant.facts.get("through") == OPEN_ENDED:
            return ADD
    if any(each.facts.get("verb") == SETS for each in notice.general):
        return CHANGE
    if all(grant.facts.get("verb") == SETS or "previous" in grant.facts for grant in named):
        return CHANGE
    titles = [each for each in notice.general if each.is_title]
    is_quarterly = any(re.match(r"(?i)quarterly\b", title.passage.text) for title in titles)
    is_established = all(grant.facts.get("verb") == ESTABLISHES for grant in named)
    has_own_classes = any("classes" in title.facts and symbols_of([title]) for title in titles)
    if is_quarterly and is_established and notice.has_plain_rows and not has_own_classes:
        return REPLACE
    return ADD


def _is_one_day(grant: Statement) -> bool:
    return "starts" in grant.facts and grant.facts["starts"] == grant.facts.get("through")


def _partly_covered(named: list[Statement]) -> list[str]:
    """The classes whose widths are given for only some phases or series."""
    cases: dict[str, set[tuple[str, bool]]] = defaultdict(set)
    for grant in named:
        if "table" not in grant.facts:
            for symbol in symbols_of([grant]):
                cases[symbol] |= Term(grant.facts["phases"], grant.facts.get("series", ALL)).cases
    return sorted(symbol for symbol, covered in cases.items() if not covered >= _WHOLE_DAY)


def _check_action(notice: Notice, named: list[Statement], action: str) -> None:
    """Flags where the action would do more than the notice's words say."""
    if action == REPLACE and not named:
        notice.flag_document("It names no class, so as a full list it would end all relief. Check --list.")
    if action == ROLL_OVER and notice.unchanged and (named or notice.removed):
        notice.flag(notice.unchanged, "This says that nothing changes, but classes do. Check which is right.")
    if action != REPLACE and notice.given.list_action != action:
        partial = _partly_covered(named)
        if partial:
            notice.flag_document(
                f"It changes only some phases or series of {some_of(partial, 20)}, but a change ends a "
                "class's other terms. Add those that stay in the editor."
            )
        brief = sorted(symbols_of([grant for grant in named if _is_one_day(grant)]))
        if brief:
            notice.flag_document(
                f"It changes {some_of(brief, 20)} for one day, but what a change replaces doesn't come "
                "back. Add the days after it in the editor."
            )
    if notice.removed or action == ROLL_OVER:
        reason = "This is about only some limits, but a class is removed or rolled over whole. Check it."
        for statement in [*notice.general, *named]:
            if "table" in statement.facts:
                notice.flag(statement.passage, reason)
        for statement in notice.general:
            if _is_partial(statement.facts):
                notice.flag(statement.passage, reason)


def _is_partial(facts: Facts) -> bool:
    return not Term(facts.get("phases", ALL_PHASES), facts.get("series", ALL)).cases >= _WHOLE_DAY


def list_fields(
    notice: Notice, action: str, grants: list[Statement], exchanges: tuple[str, ...], effective: str | None
) -> Data:
    """The fields that say what the notice does to whose list. Each statement must have its exchanges."""
    rollovers = [each for each in notice.general if each.facts.get("list") == ROLL_OVER]
    reached = {code for each in [*grants, *notice.removed, *rollovers] for code in each.facts["exchanges"]}
    codes = [code for code in exchanges if code in reached] or list(exchanges)
    fields: Data = {"list": action, "exchanges": codes}
    for rollover in rollovers:
        if rollover.facts["exchanges"] != codes:
            notice.flag(rollover.passage, f"This may not hold at each of {listed(codes)}. Check whose it is.")
    removed = []
    for removal in notice.removed:
        if removal.facts["exchanges"] != codes:
            notice.flag(removal.passage, f"This is not for each of {listed(codes)}, so it was not applied.")
        elif "starts" in removal.facts and str(removal.facts["starts"]) != effective:
            notice.flag(removal.passage, "This has a day of its own, so it needs a notice of its own.")
        else:
            removed += [symbol for symbol, _ in removal.facts["classes"].named]
    if removed:
        fields["removed"] = list(dict.fromkeys(removed))
    if notice.keeps_wider:
        fields["keeps_wider"] = True
    return fields
