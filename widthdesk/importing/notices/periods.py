"""Works out the first and last days of a notice, and of each of its grants and removals."""

from datetime import date

from widthdesk.documents.parts import CHANGE, FULL_LISTS, REPLACE
from widthdesk.importing.given import check_end, check_start, last_day
from widthdesk.importing.notices.notice import OPEN_ENDED, Notice, Statement, symbols_of
from widthdesk.importing.result import Data
from widthdesk.values.dates import long_date
from widthdesk.values.text import some_of


def fill_ends(notice: Notice, grants: list[Statement]) -> None:
    """Gives each grant that states no end the one that its words imply, or that the clerk gave."""
    for grant in grants:
        facts = grant.facts
        if "through" not in facts and "one_day" in facts and "starts" in facts:
            facts["through"] = facts["starts"]
            notice.remark(f"Relief “on” {long_date(facts['starts'])} is taken to be for that day alone.")
        if "through" not in facts and notice.given.through:
            facts["through"] = notice.given.through


def read_period(notice: Notice, grants: list[Statement], action: str) -> Data:
    """Fills in each statement's first day, and returns the notice's own days, if it changes a list."""
    statements = [*grants, *notice.removed]
    for statement in [*statements, *notice.general]:
        if "starts" in statement.facts:
            check_start(notice.reading, statement.facts["starts"], notice.given)
        if "through" in statement.facts:
            through = statement.facts["through"]
            check_end(notice.reading, None if through == OPEN_ENDED else through, notice.given)
    if action in FULL_LISTS:
        return _full_list_period(notice, grants, action)
    _fill_starts(notice, statements)
    if any(grant.facts.get("through") == OPEN_ENDED for grant in grants):
        if action == CHANGE:
            notice.remark("Its relief holds until further notice, but a change ends with the list.")
        else:
            notice.remark("Its relief holds until further notice, so it has no end.")
    # Classes are removed from the notice's own first day.
    first_days = _days(notice.removed or grants, "starts")
    return {"effective": str(min(first_days))} if action and first_days else {}


def _days(statements: list[Statement], name: str) -> list[date]:
    return [each.facts[name] for each in statements if name in each.facts]


def _fill_starts(notice: Notice, statements: list[Statement]) -> None:
    """Gives each statement the first day that it lacks, and remarks on what was assumed."""
    starts = None
    for statement in statements:
        facts = statement.facts
        if "starts" in facts:
            starts = facts["starts"]
        elif notice.given.starts:
            facts["starts"] = notice.given.starts
        elif starts:
            facts["starts"] = starts
            notice.remark(f"Relief with no first day starts with that before it, on {long_date(starts)}.")
        elif notice.issued:
            facts["starts"] = notice.issued
            notice.remark(
                f"It names no first day, so its relief starts on its date, {long_date(notice.issued)}."
            )


def _full_list_period(notice: Notice, grants: list[Statement], action: str) -> Data:
    """The days of a full list or a rollover. One that names no first day follows the running list."""
    listed = [grant for grant in grants if not grant.facts["classes"].every]
    _fill_starts(notice, [grant for grant in grants if grant.facts["classes"].every])
    fields = {}
    through = _last_day(notice, listed, action)
    starts = _first_day(notice, listed, action, through)
    if starts:
        fields["effective"] = str(starts)
        for grant in listed:
            grant.facts.setdefault("starts", starts)
    if through:
        fields["through"] = str(through)
    else:
        notice.flag_document("It gives the list no last day. Give one with --through or in the editor.")
    return fields


def _last_day(notice: Notice, listed: list[Statement], action: str) -> date | None:
    """The list's last day. The grants' own ends become days, since none may be after it."""
    stated = _days(notice.general, "through")
    if action == REPLACE or not stated:
        stated += _days(listed, "through")
    ends = [last_day(end, notice.given) for end in stated if end != OPEN_ENDED]
    if notice.given.through and not ends:
        ends = [last_day(notice.given.through, notice.given)]
    through = max(ends, default=None)
    endless = [grant for grant in listed if grant.facts.get("through") == OPEN_ENDED]
    if endless and through:
        symbols = some_of(sorted(symbols_of(endless)), 20)
        notice.flag_document(f"The relief for {symbols} has no end, but was ended with the list. Check that.")
    for grant in listed:
        end = grant.facts.pop("through", OPEN_ENDED)
        if end != OPEN_ENDED:
            grant.facts["through"] = last_day(end, notice.given)
    if through and len(set(_days(listed, "through"))) > 1:
        notice.remark(f"Its classes end on different days. The list's last day is {long_date(through)}.")
    return through


def _first_day(notice: Notice, listed: list[Statement], action: str, through: date | None) -> date | None:
    stated = _days(notice.general, "starts")
    if stated:
        return min(stated)
    first_days = _days(listed, "starts")
    if action != REPLACE or not listed or len(first_days) < len(listed):
        return notice.given.starts
    issued = notice.issued
    by_row = all("own_start" in grant.facts for grant in listed)
    if by_row and issued and min(first_days) < issued <= (through or issued):
        # Rows that began earlier tell nothing of what else was on the list then.
        notice.remark(f"It is taken to be the list as it stands on its date, {long_date(issued)}.")
        return issued
    return min(first_days)
