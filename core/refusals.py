"""Why an action was refused. Bad input is core.values.BadInput."""

from django.core.exceptions import PermissionDenied


class NotAllowed(PermissionDenied):
    """This person may not do it: 403."""


class Conflict(Exception):
    """The record is no longer as the person saw it: 409."""
