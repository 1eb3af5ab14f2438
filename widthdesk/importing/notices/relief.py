"""Works out a notice's relief: its grants, filled in from its general statements and checked against them."""

from collections import defaultdict
from datetime import date
from decimal import Decimal
from itertools import product
from typing import Any, NamedTuple

from widthdesk.importing.given import check_end
from widthdesk.importing.grammar import figure
from widthdesk.importing.notices.notice import (
    OPEN_ENDED,
    UNNAMED,
    Notice,
    StatedAmount,
    StatedClasses,
    Statement,
)
from widthdesk.importing.notices.sentences import fact_name
from widthdesk.importing.notices.venues import place_grants
from widthdesk.importing.notices.wording import PRICE_AND_MULTIPLE, phrase
from widthdesk.importing.result import Data
from widthdesk.values.dates import long_date
from widthdesk.values.money import dollars
from widthdesk.values.terms import ALL, ALL_PHASES, LEAPS, NEAR, OPENING
from widthdesk.values.text import listed, some_of
from widthdesk.values.tiers import TierTable
from widthdesk.values.trading_days import Cycle, Through, latest_day

# The facts that a general statement gives to each grant that lacks them.
_SHARED = ("amount", "phases", "series", "starts", "through", "stacks")
_PRICE_AND_MULTIPLE = phrase(PRICE_AND_MULTIPLE)
# A term's amount and whether it stacks, by phase (or band) and series.
Cases = dict[tuple[str, str], tuple[StatedAmount | None, bool]]


class Coverage(NamedTuple):
    """Who has relief, and when. `who` is one symbol, or else all classes or unnamed ones."""

    who: str | StatedClasses
    starts: date | None
    through: Through


def read_relief(notice: Notice, exchanges: tuple[str, ...]) -> list[Data]:
    """The notice's relief entries for the exchanges. Flags what is missing or contradictory."""
    _make_introduction_general(notice)
    grants = notice.grants or _implied_grants(notice)
    if not grants:
        notice.flag_document(
            "It only lists classes that are removed or changed, so there is no relief to publish."
            if notice.removed or notice.changed
            else "No relief was understood in it. Enter its classes, figures and period in the editor."
        )
    for name in _SHARED:
        _share(notice, grants, name)
    _check_general(notice, grants)
    _check_lists(notice, grants)
    _check_brackets(notice)
    _fill_defaults(notice, grants)
    placed = place_grants(notice, grants, exchanges)
    if grants and not placed:
        notice.flag_document(f"All of its relief is for other exchanges than {listed(exchanges)}.")
    _flag_gaps(notice, placed)
    return _entries(notice, placed, exchanges)


def _make_introduction_general(notice: Notice) -> None:
    """Treats a first grant that names all the classes and no figure as a general statement."""
    with_amounts = [grant for grant in notice.grants[1:] if "amount" in grant.facts]
    if not with_amounts or "amount" in notice.grants[0].facts:
        return
    introduced = _symbols([notice.grants[0]])
    if introduced and introduced == _symbols(with_amounts):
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
    if not sources or notice.removed or notice.changed:
        return []
    stated_classes = (each.facts.get("classes", UNNAMED) for each in notice.general)
    facts = {"classes": next((classes for classes in stated_classes if classes != UNNAMED), UNNAMED)}
    if "table" in sources[0].facts:
        facts["table"] = sources[0].facts["table"]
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
    if name == "phases" and values:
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
    named = _symbols(grants) | _symbols(notice.removed) | _symbols(notice.changed)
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


def _symbols(statements: list[Statement]) -> set[str]:
    """The symbols that the statements name, other than as exceptions."""
    symbols: set[str] = set()
    for statement in statements:
        classes = statement.facts["classes"]
        if not classes.every:
            symbols |= classes.symbols
    return symbols


def _check_lists(notice: Notice, grants: list[Statement]) -> None:
    """Checks the lists of removed and changed classes against the grants, and remarks on them."""
    amounts = defaultdict(set)
    for grant in grants:
        for symbol in _symbols([grant]):
            amounts[symbol].add(grant.facts.get("amount"))
    for row in notice.removed:
        both = sorted(amounts.keys() & _symbols([row]))
        if both:
            notice.flag(
                row.passage, f"The notice both removes and grants {some_of(both)}. Check which is right."
            )
    for row in notice.changed:
        other = sorted(symbol for symbol in _symbols([row]) if row.facts["amount"] not in amounts[symbol])
        if other:
            notice.flag(
                row.passage, f"The notice doesn't grant {some_of(other)} the figure that this list says."
            )
    removed = sorted(_symbols(notice.removed))
    if removed:
        notice.remark(
            f"The list of removed classes ({some_of(removed, 20)}) grants nothing. "
            "Nor does it end their earlier relief: withdraw that if it is still in force."
        )
    changed = sorted(_symbols(notice.changed))
    if changed:
        notice.remark(
            f"The lists of changed classes ({some_of(changed, 20)}) grant nothing of their own. "
            "Earlier relief that is wider goes on until it is withdrawn."
        )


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


def _fill_defaults(notice: Notice, grants: list[Statement]) -> None:
    """Gives each grant the phases, first day and end that it lacks, and remarks on what was assumed."""
    starts = None
    for grant in grants:
        facts = grant.facts
        if "phases" not in facts and "table" not in facts:
            facts["phases"] = ALL_PHASES
            notice.remark("It names no phase, so its relief covers all of them.")
        if "starts" in facts:
            starts = facts["starts"]
        elif starts:
            facts["starts"] = starts
            notice.remark(f"Relief with no first day starts with that before it, on {long_date(starts)}.")
        elif notice.issued:
            facts["starts"] = notice.issued
            notice.remark(
                f"It names no first day, so its relief starts on its date, {long_date(notice.issued)}."
            )
        if "through" not in facts and "one_day" in facts and "starts" in facts:
            facts["through"] = facts["starts"]
            notice.remark(f"Relief “on” {long_date(facts['starts'])} is taken to be for that day alone.")
        if "through" not in facts and notice.given.through:
            facts["through"] = notice.given.through
    for through in {grant.facts["through"] for grant in grants if "through" in grant.facts}:
        check_end(notice.reading, None if through == OPEN_ENDED else through, notice.given)
        if through == OPEN_ENDED:
            notice.remark("Its relief holds until further notice, so it has no end.")


def _flag_gaps(notice: Notice, grants: list[Statement]) -> None:
    """Flags grants that lack classes, a figure or an end, or that make no sense as they are."""
    where = "are in another document" if notice.points_elsewhere else "are not stated"
    for grant in grants:
        if grant.facts["classes"] == UNNAMED:
            notice.flag(grant.passage, f"The classes {where}. Enter them in the editor.")
    without_amount = [grant for grant in grants if "amount" not in grant.facts]
    if without_amount:
        notice.flag_document(f"The figures {where}{_for_symbols(without_amount)}. Enter them in the editor.")
    without_end = [grant for grant in grants if "through" not in grant.facts]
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
                if len(_symbols(grants[:5])) == 1:
                    notice.flag(grant.passage, f"{doubt} Check that.")
                notice.remark(doubt)


def _for_symbols(grants: list[Statement]) -> str:
    """The grants' symbols for a message, as in “ (for AAA and BBB)”."""
    symbols = sorted(_symbols(grants))
    return f" (for {some_of(symbols, 20)})" if symbols else ""


def _entries(notice: Notice, grants: list[Statement], exchanges: tuple[str, ...]) -> list[Data]:
    """The relief entries. Classes with the same period and terms at the same exchanges share one."""
    names = _class_names(grants)
    entries: dict[object, Data] = {}
    for coverage, by_exchange in _gather_cases(notice, grants).items():
        who = coverage.who
        for distinct in dict.fromkeys(frozenset(each.items()) for each in by_exchange.values()):
            cases = dict(distinct)
            codes = tuple(code for code in exchanges if by_exchange.get(code) == cases)
            # The key has no single symbol in it, so that such classes share their entry.
            key = (
                who if isinstance(who, StatedClasses) else None,
                coverage.starts,
                coverage.through,
                distinct,
                codes,
            )
            if key not in entries:
                entries[key] = _new_entry(coverage)
                if codes != exchanges:
                    entries[key]["exchanges"] = list(codes)
                entries[key]["terms"] = _terms(cases)
            if isinstance(who, str):
                listed_class = {"symbol": who}
                if who in names:
                    listed_class["name"] = names[who]
                entries[key]["classes"].append(listed_class)
    return list(entries.values())


def _class_names(grants: list[Statement]) -> dict[str, str]:
    """The last name that the grants give to each symbol."""
    names = {}
    for grant in grants:
        for symbol, name in grant.facts["classes"].named:
            if name:
                names[symbol] = name
    return names


def _gather_cases(notice: Notice, grants: list[Statement]) -> dict[Coverage, dict[str, Cases]]:
    """The grants' amounts, by class and period, and then by exchange."""
    gathered: dict[Coverage, dict[str, Cases]] = defaultdict(dict)
    for grant in grants:
        classes = grant.facts["classes"]
        if classes.every or classes == UNNAMED:
            recipients = [classes]
        else:
            recipients = [symbol for symbol, _ in classes.named]
        for who in recipients:
            by_exchange = gathered[Coverage(who, grant.facts.get("starts"), grant.facts.get("through"))]
            for code in grant.facts["exchanges"]:
                _add_cases(notice, by_exchange.setdefault(code, {}), who, grant)
    return gathered


def _add_cases(notice: Notice, cases: Cases, who: str | StatedClasses, grant: Statement) -> None:
    """Adds a grant's amount to each case that it covers. A case that gets two amounts is left with none."""
    facts = grant.facts
    value = (facts.get("amount"), facts.get("stacks", False))
    scopes = [facts["table"]] if "table" in facts else facts["phases"]
    series = ALL if "table" in facts else facts.get("series", ALL)
    for case in product(scopes, (NEAR, LEAPS) if series == ALL else (series,)):
        if cases.setdefault(case, value) != value:
            cases[case] = (None, False)
            whose = who if isinstance(who, str) else "Every class"
            notice.flag(
                grant.passage, f"{whose} is given two figures, so neither was taken. Enter the right one."
            )


def _new_entry(coverage: Coverage) -> Data:
    """A relief entry with its period. Unless it is for all classes, its list of them is still empty."""
    who = coverage.who
    entry: Data
    if isinstance(who, StatedClasses) and who.every:
        entry = {"all_classes": True}
        if who.named:
            entry["except_classes"] = list(dict(who.named))
    else:
        entry = {"classes": []}
    if coverage.starts:
        entry["starts"] = str(coverage.starts)
    if coverage.through and coverage.through != OPEN_ENDED:
        entry["through"] = str(coverage.through)
    return entry


def _terms(cases: Cases) -> list[Data]:
    """The fewest terms that cover the cases. A term whose figure is missing has no amount."""
    terms: dict[object, Data] = {}
    bands = sorted({scope for scope, _ in cases} - set(ALL_PHASES))
    for scope in [*ALL_PHASES, *bands]:
        near = cases.get((scope, NEAR))
        leaps = cases.get((scope, LEAPS))
        by_series = {ALL: near} if near == leaps else {NEAR: near, LEAPS: leaps}
        for series, value in by_series.items():
            if value is None:
                continue
            if scope in bands:
                terms[scope] = {"table": scope, **_amount_fields(*value)}
            else:
                new_term = {"phases": [], "series": series, **_amount_fields(*value)}
                terms.setdefault((series, value), new_term)["phases"].append(scope)
    return list(terms.values())


def _amount_fields(amount: StatedAmount | None, stacks: bool) -> Data:
    if amount is None:
        return {}
    value = amount.value.to_data() if isinstance(amount.value, TierTable) else amount.value
    fields: Data = {amount.field: value}
    if stacks:
        fields["stacks"] = True
    return fields
