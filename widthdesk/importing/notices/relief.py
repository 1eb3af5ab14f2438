"""Works out a notice's relief: its grants, filled in from its general statements and checked against them."""

import re
from collections import defaultdict
from decimal import Decimal
from typing import Any

from widthdesk.documents.parts import CHANGE, FULL_LISTS, ROLL_OVER
from widthdesk.importing.grammar import figure, phrase
from widthdesk.importing.notices import periods
from widthdesk.importing.notices.entries import relief_entries
from widthdesk.importing.notices.list_action import list_fields, read_action
from widthdesk.importing.notices.notice import (
    OPEN_ENDED,
    UNNAMED,
    Notice,
    StatedAmount,
    Statement,
    symbols_of,
)
from widthdesk.importing.notices.sentences import fact_name
from widthdesk.importing.notices.venues import place_grants
from widthdesk.importing.result import Data
from widthdesk.importing.wording import ANY_AMOUNT, PRICE_AND_MULTIPLE
from widthdesk.values.money import dollars
from widthdesk.values.terms import ALL, ALL_PHASES, OPENING
from widthdesk.values.text import listed, some_of
from widthdesk.values.trading_days import Cycle, latest_day

# The facts that a general statement gives to each grant that lacks them.
_SHARED = ("amount", "phases", "series", "starts", "through", "stacks")
_PRICE_AND_MULTIPLE = phrase(PRICE_AND_MULTIPLE)


def read_relief(notice: Notice, exchanges: tuple[str, ...]) -> Data:
    """The notice's relief entries, and what it does to the list. Flags what is missing or contradictory."""
    _make_introduction_general(notice)
    grants = notice.grants or _implied_grants(notice)
    for name in _SHARED:
        _share(notice, [*grants, *notice.removed] if name == "starts" else grants, name)
    _check_general(notice, grants)
    _check_lists(notice, grants)
    _check_brackets(notice)
    _mark_unstated(notice, grants)
    _fill_phases(notice, grants)
    periods.fill_ends(notice, grants)
    action = read_action(notice, grants)
    if not (grants or notice.removed or action == ROLL_OVER):
        notice.flag_document(
            "It only lists classes that are changed, so there is no relief to publish."
            if notice.changed
            else "No relief was understood in it. Enter its classes, figures and period in the editor."
        )
    fields = periods.read_period(notice, grants, action)
    rollovers = [each for each in notice.general if each.facts.get("list") == ROLL_OVER]
    place_grants(notice, [*grants, *notice.removed, *rollovers], exchanges)
    placed = [grant for grant in grants if grant.facts["exchanges"]]
    if grants and not placed:
        notice.flag_document(f"All of its relief is for other exchanges than {listed(exchanges)}.")
    _flag_gaps(notice, placed, action)
    if action:
        fields |= list_fields(notice, action, placed, exchanges, fields.get("effective"))
    unlisted = [grant for grant in placed if _is_unlisted(grant)]
    if unlisted and action != ROLL_OVER:
        fields = _unlisted_fields(notice, unlisted) | fields
    printed = [grant for grant in placed if not _is_unlisted(grant)]
    fields["relief"] = relief_entries(notice, printed, tuple(fields.get("exchanges", exchanges)))
    return fields


def _make_introduction_general(notice: Notice) -> None:
    """Treats a first grant that names all the classes and no figure as a general statement."""
    with_amounts = [grant for grant in notice.grants[1:] if "amount" in grant.facts]
    if not with_amounts or "amount" in notice.grants[0].facts:
        return
    introduced = symbols_of([notice.grants[0]])
    if introduced and introduced == symbols_of(with_amounts):
        notice.general = [
            each._replace(grants_before=max(each.grants_before - 1, 0)) for each in notice.general
        ]
        notice.general.append(notice.grants.pop(0))


def _implied_grants(notice: Notice) -> list[Statement]:
    """A grant made from the general statements, for a notice that has none. A title alone implies none."""
    sources = [
        each
        for each in notice.general
        if not each.is_title and ("classes" in each.facts or "amount" in each.facts)
    ]
    if notice.removed or notice.changed:
        sources = [each for each in sources if "amount" in each.facts]
    if not sources:
        return []
    stated_classes = (each.facts.get("classes", UNNAMED) for each in notice.general)
    facts = {"classes": next((classes for classes in stated_classes if classes != UNNAMED), UNNAMED)}
    for name in ("table", "verb", "list", "previous"):
        if name in sources[0].facts:
            facts[name] = sources[0].facts[name]
    return [Statement(facts, sources[0].passage)]


def _share(notice: Notice, grants: list[Statement], name: str) -> None:
    """Gives a general fact to the grants that lack it, and flags conflicts. The body outranks the title."""
    general = sorted((each for each in notice.general if name in each.facts), key=lambda each: each.is_title)
    for grant in grants:
        if general and name not in grant.facts:
            grant.facts[name] = general[0].facts[name]
            if general[0].is_title:
                notice.remark(f"Only its title gives the {fact_name(name)}.")
    values = {_comparable(grant.facts[name]) for grant in grants if name in grant.facts}
    if general and not grants:
        values = {_comparable(general[0].facts[name])}
    elif name == "phases" and values:
        # A general statement's phases have to be those of all the grants together.
        values = {tuple(phase for phase in ALL_PHASES if any(phase in each for each in values))}
    for statement in general:
        if values - {_comparable(statement.facts[name])}:
            notice.flag(
                statement.passage,
                f"This and the rest of the notice differ on the {fact_name(name)}. Check which is right.",
            )
    if general and all(0 < each.grants_before < len(notice.grants) for each in general):
        notice.flag(
            general[0].passage, "This stands between grants, and was applied to them all. Check that."
        )


def _comparable(value: Any) -> Any:
    return latest_day(value) if isinstance(value, Cycle) else value


def _check_general(notice: Notice, grants: list[Statement]) -> None:
    """Flags a title or a label that names other classes than the grants do, or another table."""
    if not grants:
        return
    granted = {grant.facts["classes"] for grant in grants}
    # For each grant to all classes, the symbols that it leaves out.
    exceptions = {classes.symbols for classes in granted if classes.every}
    named = symbols_of(grants) | symbols_of(notice.removed) | symbols_of(notice.changed)
    for statement in notice.general:
        classes = statement.facts.get("classes")
        if classes is None:
            classes_agree = True
        elif classes == UNNAMED:
            classes_agree = frozenset() not in exceptions or bool(named)
        elif classes.every:
            classes_agree = exceptions == {classes.symbols}
        else:
            classes_agree = not exceptions and classes.symbols == named
        table = statement.facts.get("table")
        table_agrees = not table or any(grant.facts.get("table") == table for grant in grants)
        if not (classes_agree and table_agrees):
            what = "table" if classes_agree else "classes"
            notice.flag(
                statement.passage,
                f"This and the rest of the notice differ on the {what}. Check which is right.",
            )


def _check_lists(notice: Notice, grants: list[Statement]) -> None:
    """Checks the lists of removed and changed classes against the grants."""
    amounts = defaultdict(set)
    for grant in grants:
        for symbol in symbols_of([grant]):
            amounts[symbol].add(grant.facts.get("amount"))
    for row in notice.removed:
        both = sorted(amounts.keys() & symbols_of([row]))
        if both:
            notice.flag(
                row.passage, f"The notice both removes and grants {some_of(both)}. Check which is right."
            )
    if symbols_of(notice.removed) == {"ALL"}:
        notice.flag(notice.removed[0].passage, "ALL was read as one class's symbol. Check that.")
    for row in notice.changed:
        other = sorted(symbol for symbol in symbols_of([row]) if row.facts["amount"] not in amounts[symbol])
        if other:
            notice.flag(
                row.passage, f"The notice doesn't grant {some_of(other)} the figure that this list says."
            )
    if notice.changed:
        _take_previous(notice, grants)
        changed = some_of(sorted(symbols_of(notice.changed)), 20)
        notice.remark(f"The lists of changed classes ({changed}) grant nothing of their own.")


def _take_previous(notice: Notice, grants: list[Statement]) -> None:
    """Gives each class in a closing list its previous width, if its new one shows which list it is in.

    Its place alone doesn't, since a page's columns may have been read in another order.
    """
    earlier: dict[StatedAmount | None, set[Decimal | None]] = defaultdict(set)
    for amount, previous in notice.changes_of_figure:
        earlier[amount].add(previous)
    changed = symbols_of(notice.changed)
    for grant in grants:
        widths = earlier[grant.facts.get("amount")]
        symbols = symbols_of([grant])
        if symbols and symbols <= changed and len(widths) == 1 and None not in widths:
            grant.facts.setdefault("previous", next(iter(widths)))


def _check_brackets(notice: Notice) -> None:
    """Checks that amounts like “$20 (4X)” are all multiples of one standard width. The dollars are used."""
    pairs = {
        (figure(each["price"]), figure(each["multiple"]))
        for each in _PRICE_AND_MULTIPLE.finditer(notice.reading.source)
    }
    standards = {Decimal(price) / (Decimal(multiple) or 1) for price, multiple in pairs}
    if len(standards) > 1 or any(Decimal(multiple) <= 1 for _, multiple in pairs):
        notice.flag_document(
            "Its dollar figures don't agree with the multiples in brackets. Check which are right."
        )
    elif standards:
        standard = dollars(round(standards.pop(), 2))
        notice.remark(
            f"The dollar figures count, and not the multiples in brackets, which are of {standard}."
        )


def _mark_unstated(notice: Notice, grants: list[Statement]) -> None:
    """Marks the grants of a notice that says that classes are wider, and nowhere by how much."""
    if any(ANY_AMOUNT.search(unread.text) for unread in notice.reading.unread):
        return
    for grant in grants:
        if "verb" not in grant.facts or grant.facts.keys() & {"amount", "table"}:
            return
    for grant in grants:
        grant.facts["unstated"] = True
    if symbols_of(grants):
        notice.remark(
            f"The figures {_where(notice)}{_for_symbols(grants)}. "
            "Answers for these classes will warn of that, until a figure is entered."
        )


def _is_unlisted(grant: Statement) -> bool:
    """Whether all that can be held of a grant is that some classes are wider until its end."""
    facts = grant.facts
    if "unstated" not in facts or symbols_of([grant]) or facts.get("through", OPEN_ENDED) == OPEN_ENDED:
        return False
    # If the classes were to follow, they have been lost.
    return not re.search(r"(?i)\b(?:following|below|above|these)\b|:$", grant.passage.text)


def _unlisted_fields(notice: Notice, unlisted: list[Statement]) -> Data:
    """The fields of a notice whose relief is for classes that it doesn't name."""
    through = max((grant.facts["through"] for grant in unlisted), key=latest_day)
    notice.remark(f"It names no class and no figure. Through {through}, answers will warn of that.")
    fields: Data = {"unlisted_relief_through": str(through)}
    first_days = [grant.facts["starts"] for grant in unlisted if "starts" in grant.facts]
    if first_days:
        fields["effective"] = str(min(first_days))
    codes = [code for grant in unlisted for code in grant.facts["exchanges"]]
    fields["exchanges"] = list(dict.fromkeys(codes))
    return fields


def _fill_phases(notice: Notice, grants: list[Statement]) -> None:
    for grant in grants:
        if "phases" not in grant.facts and "table" not in grant.facts:
            grant.facts["phases"] = ALL_PHASES
            if "unstated" not in grant.facts:
                notice.remark("It names no phase, so its relief covers all of them.")


def _where(notice: Notice) -> str:
    return "are in another document" if notice.points_elsewhere else "are not stated"


def _flag_gaps(notice: Notice, grants: list[Statement], action: str) -> None:
    """Flags grants that lack classes, a figure or an end, or that make no sense as they are."""
    where = _where(notice)
    for grant in grants:
        if grant.facts["classes"] == UNNAMED and not _is_unlisted(grant):
            notice.flag(grant.passage, f"The classes {where}. Enter them in the editor.")
    without_amount = [grant for grant in grants if not grant.facts.keys() & {"amount", "unstated"}]
    if without_amount:
        notice.flag_document(f"The figures {where}{_for_symbols(without_amount)}. Enter them in the editor.")
    without_end = [grant for grant in grants if "through" not in grant.facts]
    if action in FULL_LISTS:
        without_end = []
    elif action == CHANGE:
        # Its classes take the list's last day.
        without_end = [grant for grant in without_end if not symbols_of([grant])]
    if without_end:
        which = _for_symbols(without_end) if len(without_end) < len(grants) else ""
        notice.flag_document(f"It states no end{which}. Give one with --through or in the editor.")
    for grant in grants:
        facts = grant.facts
        if "starts" in facts and latest_day(facts.get("through")) < facts["starts"]:
            notice.flag_document(
                f"Its relief ends, {facts['through']}, before it starts, {facts['starts']}. Check both."
            )
        has_other_phases = facts.get("phases", (OPENING,)) != (OPENING,)
        if "table" in facts and (has_other_phases or facts.get("series", ALL) != ALL):
            notice.flag(
                grant.passage, f"The {facts['table'].upper()} has no phases or series. Check what is meant."
            )
        for word in ("ALL", "ANY"):
            if (word, "") in facts["classes"].named:
                doubt = f"{word} was read as one class's symbol, and not as every class."
                if len(symbols_of(grants[:5])) == 1:
                    notice.flag(grant.passage, f"{doubt} Check that.")
                notice.remark(doubt)


def _for_symbols(grants: list[Statement]) -> str:
    """The grants' symbols for a message, as in “ (for AAA and BBB)”."""
    symbols = sorted(symbols_of(grants))
    return f" (for {some_of(symbols, 20)})" if symbols else ""
