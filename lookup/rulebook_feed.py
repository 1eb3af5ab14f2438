"""What `GET rulebook/` serves."""

from datetime import datetime
from functools import lru_cache
from threading import Lock

from django.conf import settings

from core.models import Revision
from core.rulebooks import current_rulebook, load_facts
from lookup.older_clients import USUAL_VERSION, Omission, leave_out, omissions_for
from widthdesk.rulebook_format import Snapshot, Stamp, write_snapshot
from widthdesk.values.clock import ALWAYS

# Years of history take seconds to write, so clients that ask at once share one answer.
_writing = Lock()


def rulebook_json(after: int, version: int = USUAL_VERSION) -> bytes:
    """The facts after a revision, or all of them if there is no such revision.

    `version` is the latest format that the client reads.
    """
    held = Revision.objects.filter(number=after).first()
    last = Revision.objects.order_by("number").last()
    recorded_at = last.recorded_at if last else ALWAYS
    # Loaded after `last`, so that it has every fact that is served.
    omissions = omissions_for(current_rulebook(), version)
    if held:
        return _written(_stamp(held), _stamp(last), recorded_at, settings.WIDTHDESK_EXCHANGE, omissions)
    with _writing:
        return _whole(Stamp(), _stamp(last), recorded_at, settings.WIDTHDESK_EXCHANGE, omissions)


def _stamp(revision: Revision | None) -> Stamp:
    return Stamp(revision.number, revision.nonce) if revision else Stamp()


def _written(
    after: Stamp,
    through: Stamp,
    recorded_at: datetime,
    default_exchange: str,
    omissions: tuple[Omission, ...],
) -> bytes:
    facts = load_facts(after.revision, through.revision)
    snapshot = Snapshot(facts, after, through, recorded_at, default_exchange=default_exchange)
    return write_snapshot(leave_out(snapshot, omissions))


# One for clients that get everything, and one for older ones.
_whole = lru_cache(maxsize=2)(_written)
