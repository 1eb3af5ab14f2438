"""Why an action was refused. Bad input is widthdesk.BadInput."""

from django.core.exceptions import PermissionDenied

from widthdesk.exceptions import BadInput, BadValue


class NotAllowed(PermissionDenied):
    """This person may not do it: 403."""


class Conflict(Exception):
    """The record is no longer as the person saw it: 409."""

    cause = "other"


class StaleVersion(Conflict):
    """The record has been edited since the person read it."""

    cause = "stale_version"


class AlreadyDecided(Conflict):
    cause = "already_decided"


def in_a_sentence(error: BadInput | BadValue | Conflict | NotAllowed) -> str:
    """An error's text, for a page that has no field to show it beside."""
    if isinstance(error, BadInput):
        distinct = list(dict.fromkeys(error.messages))
        return " ".join(distinct[:3])
    return str(error)
