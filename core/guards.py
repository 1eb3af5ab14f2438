"""Guards against slips: the sentence that leads a review, and the warnings that must be acknowledged."""

from collections import Counter
from collections.abc import Container, Iterator
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple

from django.conf import settings

from widthdesk.engine.diff import UNCOVERS, diff
from widthdesk.engine.facts import UNLISTED, Facts, Grant
from widthdesk.engine.headline import change_in_words, headline, since_in_words, total_in_words
from widthdesk.engine.proposal_diff import diff_proposal
from widthdesk.engine.rulebook import Rulebook
from widthdesk.engine.summary import Summary
from widthdesk.values.amounts.multiple import Multiple
from widthdesk.values.comparison import NARROWS, WIDENS, widest_width
from widthdesk.values.money import NO_LIMIT, dollars, plain
from widthdesk.values.terms import Term
from widthdesk.values.text import classes_in_words

BACKDATED = "backdated"
# A notice can have a thousand entries, and the first few warnings of each kind say enough.
MOST_OF_A_KIND = 3
# By a serious warning's code: the code of the lesser warning that says the same.
_MAKES_NEEDLESS = {BACKDATED: "starts_in_past", "unusual_length": "no_end"}


class ReviewWarning(NamedTuple):
    """A warning to the approver, which doesn't bar approval. `relief` is a request or grant it points to."""

    code: str
    message: str
    relief: int | None = None
    serious: bool = False

    @property
    def label(self) -> str:
        return self.code.replace("_", " ").capitalize()


class Assessment(NamedTuple):
    """What a proposal would do in one sentence, and its warnings. No two serious ones have the same code."""

    headline: str
    cautions: list[ReviewWarning]

    @property
    def serious(self) -> list[ReviewWarning]:
        return [each for each in self.cautions if each.serious]

    @property
    def notes(self) -> list[ReviewWarning]:
        """The warnings that are not serious, less those that a serious one repeats."""
        repeated = {_MAKES_NEEDLESS.get(each.code) for each in self.serious}
        return [each for each in self.cautions if not each.serious and each.code not in repeated]

    @property
    def backdated(self) -> bool:
        return any(each.code == BACKDATED for each in self.cautions)

    def plus(self, *cautions: ReviewWarning) -> "Assessment":
        """A copy with more warnings. The serious ones come first, and those of one code are made one."""
        serious: dict[str, ReviewWarning] = {}
        others = []
        for caution in dict.fromkeys([*self.cautions, *cautions]):
            if not caution.serious:
                others.append(caution)
            elif caution.code in serious:
                message = f"{serious[caution.code].message} {caution.message}"
                serious[caution.code] = caution._replace(message=message)
            else:
                serious[caution.code] = caution
        return self._replace(cautions=[*serious.values(), *others])


def assess(
    book: Rulebook, facts: Facts, now: datetime, new_terms: Container[Term] | None = None
) -> Assessment:
    """What adding these facts would do. Times are worded on `book`'s clock.

    With `new_terms`, any other term is only carried on, and its size was judged when it was granted.
    """
    # Under a grant alone, breakers would split the classes into many more groups.
    breakers = bool(facts.breakers or facts.rescissions or facts.closures or facts.withdrawals)
    differences = diff_proposal(book, facts, breakers=breakers)
    summary = Summary(differences.tables + differences.relief)
    warnings = [
        *_about_changes(summary, book, now),
        *_about_tables(Summary(differences.tables)),
        *_about_grants(book, facts, new_terms),
    ]
    counts: Counter[str] = Counter()
    cautions = []
    for code, message in dict.fromkeys(warnings):
        counts[code] += 1
        if counts[code] <= MOST_OF_A_KIND:
            cautions.append(ReviewWarning(code, message, serious=True))
    return Assessment(headline(summary, book.clock, now), []).plus(*cautions)


def _about_changes(summary: Summary, book: Rulebook, now: datetime) -> Iterator[tuple[str, str]]:
    """The code and message of each warning that the past changes, or that a limit narrows or goes."""
    clock = book.clock
    if summary.is_backdated(book, now):
        since = f"{clock.long_moment(summary.since)}, {since_in_words(summary.since, clock, now)}"
        yield BACKDATED, f"It changes answers that were already given, from {since}."
    for direction in (NARROWS, UNCOVERS):
        total = summary.totals.get(direction)
        if total is None:
            continue
        message = f"It {total_in_words(summary, direction)}, from {since_in_words(total.since, clock, now)}."
        if total.largest:
            message += f" {change_in_words(total.largest)}"
        yield "narrows", message


def _about_tables(summary: Summary) -> Iterator[tuple[str, str]]:
    """A warning if a table itself, before any relief, widens unusually far."""
    largest = summary.totals[WIDENS].largest if WIDENS in summary.totals else None
    if largest and largest.factor > settings.WIDTHDESK_UNUSUAL_MULTIPLE:
        yield "unusual_size", f"{change_in_words(largest)} {_usual_multiple()}"


def _about_grants(
    before: Rulebook, facts: Facts, new_terms: Container[Term] | None
) -> Iterator[tuple[str, str]]:
    """A warning for each grant that is unusually long, and for each term that is unusually wide."""
    after = before.extended(Facts(circulars=facts.circulars)) if facts.circulars else before
    for grant in facts.grants:
        if grant.part_of:
            # Its figures and dates were approved with the relief that it belongs to.
            continue
        reason = _why_unusually_long(after.on(grant.exchanges[0]), grant)
        if reason:
            classes = classes_in_words(grant.classes, grant.except_classes)
            yield "unusual_length", f"The relief for {classes} {reason}"
        for term in grant.terms:
            if new_terms is not None and term not in new_terms:
                continue
            reason = _why_unusually_wide(after, grant, term)
            if reason:
                yield "unusual_size", f"“{term}” {reason}"


def _why_unusually_long(book: Rulebook, grant: Grant) -> str | None:
    if grant.through is None:
        return "has no end: it goes on until someone withdraws it."
    most_days = settings.WIDTHDESK_UNUSUAL_DAYS
    days = (book.calendar.last_day(grant.through) - book.clock.day_of(grant.starts_at)).days + 1
    if days <= most_days:
        return None
    return f"runs {days:,} days, {book.calendar.describe(grant.through)}. Over {most_days:,} is unusual."


def _why_unusually_wide(book: Rulebook, grant: Grant, term: Term) -> str | None:
    if isinstance(term.value, Multiple):
        if term.value.factor <= settings.WIDTHDESK_UNUSUAL_MULTIPLE:
            return None
        return f"is a large multiple. {_usual_multiple()}"
    width = widest_width(term.value)
    in_tables = _widest_in_tables(book, grant, term)
    factor = settings.WIDTHDESK_UNUSUAL_WIDTH_FACTOR
    if in_tables >= NO_LIMIT or width <= in_tables * factor:
        return None
    return f"is over {plain(factor)} times the table's widest, {dollars(in_tables)}."


def _usual_multiple() -> str:
    return f"Over {plain(settings.WIDTHDESK_UNUSUAL_MULTIPLE)}x is unusual."


def _widest_in_tables(book: Rulebook, grant: Grant, term: Term) -> Decimal:
    """The widest width of each table that the term widens, and of those the least."""
    widths = [NO_LIMIT]
    for code in grant.exchanges:
        tables = book.on(code).without_relief()
        # A diff of the tables with themselves finds each distinct limit once, among thousands of classes.
        for difference in diff(tables, tables, grant.classes or [UNLISTED], grant.starts_at, grant.starts_at):
            for case, limit in difference.after.items():
                if term.covers(case.scope, case.leaps):
                    widths.append(widest_width(limit.scale))
    return min(widths)
