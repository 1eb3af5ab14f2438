"""A clerk's import of a circular or a notice, and the classes that it can bring into the directory."""

from collections.abc import Sequence
from datetime import date

from django.conf import settings

from circulars.actions.directory_import import Plan, import_directory
from circulars.actions.drafts import import_draft
from circulars.models import Draft
from circulars.originals import Upload
from circulars.review import review_data, unknown_classes
from core.actors import Actor
from core.changes import changing
from core.rulebooks import current_rulebook
from widthdesk.documents.parts import ReliefClass
from widthdesk.exceptions import BadInput
from widthdesk.importing.directory import Directory, DirectoryEntry
from widthdesk.importing.files import read_file
from widthdesk.importing.result import Given
from widthdesk.values.clock import NEVER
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
    on_file = {each.code: each.name for each in book.exchanges}
    return Given(
        exchanges=codes,
        number=number or "",
        issued=issued,
        through=through,
        default_exchange=settings.WIDTHDESK_EXCHANGE,
        on_file=on_file,
        list_action=list_action or "",
        starts=starts,
        closures=dict(book.edition(NEVER).calendar.closures),
    )


def import_file(
    actor: Actor, upload: Upload, given: Given, *, overwrite: bool = True, add_classes: bool = False
) -> tuple[Draft, Plan | None]:
    """Makes the draft and adds its classes, or does neither. Pasted text has no name, and is not attached."""
    reading = read_file(upload.content, given)
    original = upload if reading.is_original and upload.name else None
    with changing(actor):
        draft = import_draft(actor, reading, original, overwrite)
        plan = add_unknown_classes(actor, draft) if add_classes else None
        return draft, plan


def add_unknown_classes(actor: Actor, draft: Draft) -> Plan:
    """Adds the classes that a draft names and the directory lacks. Raises BadInput.

    As in any directory's import, what could change a width is only proposed.
    """
    with changing(actor):
        review = review_data(draft.data)
        if review.document is None:
            path, mistakes = next(iter(review.mistakes.items()))
            message = (
                f"No class can be added while the draft has mistakes ({path}: {mistakes[0]}) "
                "Give what is missing, or add the classes from the draft's page once it is corrected."
            )
            raise BadInput({"add_classes": [message]})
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
