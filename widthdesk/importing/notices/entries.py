"""Turns a notice's finished grants into the circular format's entries of relief."""

from collections import defaultdict
from datetime import date
from decimal import Decimal
from itertools import product
from typing import NamedTuple

from widthdesk.importing.notices.notice import (
    OPEN_ENDED,
    UNNAMED,
    Notice,
    StatedAmount,
    StatedClasses,
    Statement,
    symbols_of,
)
from widthdesk.importing.result import Data
from widthdesk.values.money import money
from widthdesk.values.terms import ALL, ALL_PHASES, LEAPS, NEAR
from widthdesk.values.tiers import TierTable
from widthdesk.values.trading_days import Through

# A term's amount and whether it stacks, by phase (or band) and series.
Cases = dict[tuple[str, str], tuple[StatedAmount | None, bool]]


class Coverage(NamedTuple):
    """Who has relief, and when. `who` is one symbol, or else all classes or unnamed ones."""

    who: str | StatedClasses
    starts: date | None
    through: Through
    # Terms of one class that overlap on purpose go into separate entries.
    layer: int


def relief_entries(notice: Notice, grants: list[Statement], exchanges: tuple[str, ...]) -> list[Data]:
    """The relief entries. Classes with the same period and terms at the same exchanges share one."""
    names = _class_names(grants)
    previous = _previous_widths(grants)
    is_unstated = any("unstated" in grant.facts for grant in grants)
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
                previous.get(who),
            )
            if key not in entries:
                entries[key] = _new_entry(coverage)
                if codes != exchanges:
                    entries[key]["exchanges"] = list(codes)
                if is_unstated:
                    entries[key]["unstated"] = True
                else:
                    entries[key]["terms"] = _terms(cases)
                if who in previous:
                    entries[key]["previous"] = money(previous[who])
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


def _previous_widths(grants: list[Statement]) -> dict[str | StatedClasses, Decimal]:
    """The width that each class is said to have had, unless it is given several."""
    stated = defaultdict(set)
    for grant in grants:
        if "previous" in grant.facts:
            for symbol in symbols_of([grant]):
                stated[symbol].add(grant.facts["previous"])
    return {symbol: widths.pop() for symbol, widths in stated.items() if len(widths) == 1}


def _gather_cases(notice: Notice, grants: list[Statement]) -> dict[Coverage, dict[str, Cases]]:
    """The grants' amounts, by class and period, and then by exchange."""
    gathered: dict[Coverage, dict[str, Cases]] = defaultdict(dict)
    for grant in grants:
        facts = grant.facts
        classes = facts["classes"]
        if classes.every or classes == UNNAMED:
            recipients = [classes]
        else:
            recipients = [symbol for symbol, _ in classes.named]
        for who in recipients:
            by_exchange = gathered[
                Coverage(who, facts.get("starts"), facts.get("through"), facts.get("layer", 0))
            ]
            for code in facts["exchanges"]:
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
