"""Why a circular or a notice changes no limit, or none on some of its days."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from widthdesk.documents.compare.documents import compare
from widthdesk.documents.parts import BANDS, WIDTH, WIDTHS, Document, PrintedRelief
from widthdesk.engine.edition import Chain
from widthdesk.engine.facts import Facts
from widthdesk.engine.rulebook import Rulebook
from widthdesk.values.clock import ONE_DAY
from widthdesk.values.trading_days import TradingCalendar
from widthdesk.values.when import When


def uncovered_relief(document: Document, book: Rulebook) -> list[str]:
    """A warning for each period in which a document's relief has no table to widen. `book` has its tables."""
    warnings = []
    for relief in () if document.retracted else document.relief:
        chains = {WIDTHS if term.table == WIDTH else BANDS for term in relief.terms}
        for code in document.exchanges_of(relief):
            if code not in book.by_exchange:
                continue
            edition = book.on(code).editions.latest
            for chain in sorted(chains):
                what = "widths" if chain == WIDTHS else "the APR or OEPW"
                for gap in _gaps(edition.chains[chain], edition.calendar, relief):
                    warnings.append(
                        f"No table of {what} is on file for {code} {gap}, so the relief has nothing to widen "
                        "then, and lookups have no answer. It counts once such a table is published."
                    )
    return list(dict.fromkeys(warnings))


def _gaps(chain: Chain, calendar: TradingCalendar, relief: PrintedRelief) -> Iterator[When]:
    """The parts of an entry's period that no standing circular covers."""
    day = relief.starts
    last_day = calendar.last_day(relief.through) if relief.through else None
    while day <= (last_day or date.max):
        circular = chain.from_day(day)
        if circular is None:
            yield When(day, last_day)
            return
        if day < circular.document.effective:
            yield When(day, min(circular.document.effective - ONE_DAY, last_day or date.max))
        if circular.last_day == date.max:
            return
        day = circular.last_day + ONE_DAY


def why_no_change(before: Rulebook, after: Rulebook, facts: Facts) -> str:
    """Why publishing the document in these facts would change no limit, in a sentence or two."""
    document = facts.circulars[0].document
    corrected = before.editions.latest.documents.get(document.number)
    if document.retracted:
        return "The notice that it retracts changed none."
    if corrected and not compare(corrected, document):
        return "It says the same as the published version."
    reasons = []
    if document.tables:
        holds = document.number in after.editions.latest.chains[document.chain].by_number
        reasons.append(
            "Its tables give the limits that hold already." if holds else "It would never be in force."
        )
    elif corrected and not (facts.grants or facts.withdrawals):
        return "What it corrects sets no limit."
    reasons += dict.fromkeys(_why_not_wider(document, relief, after, facts) for relief in document.relief)
    if document.unlisted_relief_through and not reasons:
        reasons.append("It names no class and no figure, so answers will only warn of it.")
    return " ".join(reasons) or "No class that it names has relief to end."


def _why_not_wider(document: Document, relief: PrintedRelief, after: Rulebook, facts: Facts) -> str:
    if relief.grant:
        return "It announces relief that the desk has granted already."
    if relief.unstated:
        return "It gives no figure, so answers will only warn of it."
    if uncovered_relief(replace(document, relief=(relief,)), after):
        return "No table on file covers its days, or some of them."
    served = {
        scope for code in document.exchanges_of(relief) for scope in after.on(code).editions.latest.scopes
    }
    if all(served.isdisjoint(term.scopes) for term in relief.terms):
        return "No table on file sets a limit in the phases that it names."
    if any(withdrawal.taken_from for withdrawal in facts.withdrawals):
        return "Its relief stays withdrawn, or is no wider than what its classes have already."
    return "Its relief is no wider than the table, or than other relief that its classes have on those days."
