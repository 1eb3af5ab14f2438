"""A clerk's import of a circular or a notice, and the classes that it can bring into the directory."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from circulars.actions.arrived_drafts import file_once, mark_drafted
from circulars.actions.directory_import import Plan, import_directory
from circulars.actions.drafts import import_draft
from circulars.actions.receiving import log_contents, tell_approvers
from circulars.arrivals.contents import Notice, desk_given, find_notices
from circulars.models import Arrival, Draft
from circulars.originals import Upload
from circulars.page_words import mistakes_in_words
from circulars.review import review_data, unknown_classes
from core.actors import Actor, require_role
from core.changes import Change, changing
from core.exceptions import Conflict
from core.models import Role
from core.rulebooks import current_rulebook
from widthdesk.documents.parts import ReliefClass
from widthdesk.exceptions import BadInput
from widthdesk.importing.directory import Directory, DirectoryEntry
from widthdesk.importing.result import Given
from widthdesk.mail.read import is_mail
from widthdesk.values.trading_days import Through


def given_by_clerk(
    exchanges: Sequence[str],
    number: str | None,
    issued: date | None,
    through: Through,
    list_action: str | None = None,
    starts: date | None = None,
) -> Given:
    """What the clerk says of a file, for the importer. Raises BadInput for an unknown exchange."""
    book = current_rulebook()
    codes = tuple(book.on(code).exchange.code for code in dict.fromkeys(exchanges))
    return replace(
        desk_given(),
        exchanges=codes,
        number=number or "",
        issued=issued,
        through=through,
        list_action=list_action or "",
        starts=starts,
    )


def import_upload(
    actor: Actor, upload: Upload, given: Given, via: str, *, overwrite: bool, add_classes: bool
) -> tuple[list[Arrival], Plan | None]:
    """Receives a file that a clerk chose, and adds its classes, or does neither. Pasted text has no name.

    It is read even if it seems unrelated. Raises BadInput if nothing in it can be read.
    """
    require_role(actor, Role.CLERK)
    contents = find_notices(upload, given, on_purpose=True)
    errors = [notice.error for notice in contents.notices if notice.error]
    if len(errors) == len(contents.notices):
        raise errors[0]
    is_a_mail = is_mail(upload.content)

    def file_as_asked(change: Change, arrival: Arrival, notice: Notice) -> None:
        """A clerk who imports a numbered file again means it. Anything else may be a copy."""
        if notice.reading.data.get("number"):
            as_it_is = overwrite or not is_a_mail
        else:
            # `import_circular` asks for a missing number.
            as_it_is = via == Arrival.Via.COMMAND and not is_a_mail
        if as_it_is and len(contents.notices) == 1:
            mark_drafted(arrival, import_draft(actor, notice.reading, notice.original, overwrite))
            arrival.told_at = change.now
        else:
            file_once(change, arrival, notice)

    with changing(actor):
        arrivals = log_contents(actor, upload, contents, via, file_as_asked)
        tell_approvers()
        draft = arrivals[0].draft
        plan = add_unknown_classes(actor, draft) if add_classes and draft else None
        return arrivals, plan


def import_file(
    actor: Actor, upload: Upload, given: Given, *, overwrite: bool = True, add_classes: bool = False
) -> tuple[Draft, Plan | None]:
    """Does `import_upload` for a program, and gives the first draft."""
    arrivals, plan = import_upload(
        actor, upload, given, Arrival.Via.COMMAND, overwrite=overwrite, add_classes=add_classes
    )
    return first_draft(arrivals), plan


def first_draft(arrivals: list[Arrival]) -> Draft:
    """The first pending draft of a file's arrivals. Raises Conflict if all are copies of decided ones."""
    for arrival in arrivals:
        if arrival.draft and arrival.draft.pending:
            return arrival.draft
    raise Conflict(f"No draft was made. {arrivals[0].reason}")


def add_unknown_classes(actor: Actor, draft: Draft) -> Plan:
    """Adds the classes that a draft names and the directory lacks. Raises BadInput.

    As in any directory's import, what could change a width is only proposed.
    """
    with changing(actor):
        review = review_data(draft.data)
        if review.document is None:
            mistakes = next(iter(mistakes_in_words(review.mistakes, draft.data).values()))
            message = (
                f"No class can be added while the draft has mistakes ({mistakes[0]}) "
                "Give what is missing, or add the classes from the draft's page once it is corrected."
            )
            # What was not read is often why, and a refused import leaves no draft to show it.
            unread = [
                f"Line {passage['line']}: {passage['reason']}" if passage["line"] else passage["reason"]
                for passage in draft.unread
                if not passage["resolution"]
            ]
            raise BadInput({"add_classes": [message, *unread]})
        described: dict[str, ReliefClass] = {}
        for relief in review.document.relief:
            described |= {each.symbol: each for each in relief.classes if each.name or each.dpm}
        entries = []
        for symbol in unknown_classes(review.document):
            printed = described.get(symbol, ReliefClass(symbol))
            entries.append(
                DirectoryEntry(symbol, printed.name, printed.dpm, kind="", group="", is_fund=False)
            )
        return import_directory(actor, Directory(entries, []))
