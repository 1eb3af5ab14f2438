"""A change as the JSON that the database keeps. A migration writes the same, so add fields with defaults."""

from collections.abc import Callable
from datetime import datetime
from typing import Any

from widthdesk.documents.parts import Document
from widthdesk.replay.changes import Approval, Ending, Publication, ReliefChange, Undoing
from widthdesk.rulebook_format import read_grants, write_grants

Data = dict[str, Any]
APPROVAL, PUBLICATION, ENDING, UNDOING = "approval", "publication", "ending", "undoing"


def change_to_data(change: ReliefChange) -> tuple[str, Data]:
    """A change's kind and its fields. A publication's document is stored apart, as a circular."""
    recorded = {"recorded_at": change.recorded_at.isoformat()}
    match change:
        case Approval():
            return APPROVAL, {
                "grant": write_grants([change.grant])[0],
                "family": change.family,
                "written_at": change.written_at.isoformat(),
                "dropped": sorted(change.dropped),
                "renews": change.renews,
                "follows": change.follows,
                "migrated": change.migrated,
            }
        case Publication():
            return PUBLICATION, recorded | {
                "exchange": change.document.exchange,
                "number": change.document.number,
                "entries": write_grants(change.entries),
                "removed": sorted(change.removed),
                "unstated": sorted(change.unstated),
                "migrated": change.migrated,
            }
        case Ending():
            return ENDING, recorded | {
                "relief": change.relief,
                "families": list(change.families),
                "at": change.at.isoformat(),
                "classes": sorted(change.classes),
                "migrated": change.migrated,
            }
        case Undoing():
            return UNDOING, recorded | {"relief": change.relief, "made_at": change.made_at.isoformat()}


def read_change(
    kind: str, data: Data, find_document: Callable[[str, str, datetime], Document]
) -> ReliefChange:
    """Reads a change. `find_document` gives the version of an exchange's number that was known at a time."""
    if kind == APPROVAL:
        return Approval(
            grant=read_grants([data["grant"]])[0],
            family=data["family"],
            written_at=datetime.fromisoformat(data["written_at"]),
            dropped=frozenset(data["dropped"]),
            renews=data["renews"],
            follows=data["follows"],
            migrated=data["migrated"],
        )
    recorded_at = datetime.fromisoformat(data["recorded_at"])
    if kind == PUBLICATION:
        return Publication(
            document=find_document(data["exchange"], data["number"], recorded_at),
            recorded_at=recorded_at,
            entries=tuple(read_grants(data["entries"])),
            removed=frozenset(data["removed"]),
            unstated=frozenset(data["unstated"]),
            migrated=data["migrated"],
        )
    if kind == ENDING:
        return Ending(
            relief=data["relief"],
            families=tuple(data["families"]),
            at=datetime.fromisoformat(data["at"]),
            classes=frozenset(data["classes"]),
            recorded_at=recorded_at,
            migrated=data["migrated"],
        )
    return Undoing(data["relief"], datetime.fromisoformat(data["made_at"]), recorded_at)
