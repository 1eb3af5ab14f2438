"""Who sent a file: what they may send, and which checks they may see."""

import hashlib
from dataclasses import dataclass
from datetime import timedelta
from uuid import UUID

from django.conf import settings
from django.db.models import Q, QuerySet
from django.http import Http404
from django.utils import timezone

from core.models import User
from lookup.models import QuoteCheck
from widthdesk.tablefiles.table import size_text
from widthdesk.values.text import whole_number_or_none

_FORM_BYTES = 64 * 2**10  # Room for the fields that come with a file.


class Refused(Exception):
    """The upload is past a limit."""


@dataclass(frozen=True)
class Sender:
    """A user or a guest who uploads files.

    A guest is known by a `key`, in a cookie or a header. It still counts once they sign in.
    """

    user: User | None
    key: str = ""

    @property
    def guest(self) -> str:
        """The key's digest, which is all that is stored of it."""
        return hashlib.sha256(self.key.encode(errors="replace")).hexdigest()

    @property
    def max_bytes(self) -> int:
        return settings.WIDTHDESK_UPLOAD_BYTES if self.user else settings.WIDTHDESK_GUEST_UPLOAD_BYTES

    @property
    def too_large(self) -> str:
        """The message for a file that is over this sender's limit."""
        limit = f"The file is over the limit of {size_text(self.max_bytes)}."
        if self.user:
            return f"{limit} Zip it, split it, or use the check_quotes command, which has no limit."
        return f"{limit} Zip it, or sign in to send up to {size_text(settings.WIDTHDESK_UPLOAD_BYTES)}."

    def require_room(self, content_length: str) -> None:
        """Refuses an upload by its Content-Length alone, without waiting for the body."""
        room = self.max_bytes + _FORM_BYTES
        if content_length.isdecimal() and whole_number_or_none(content_length, 0, room) is None:
            raise Refused(self.too_large)

    def checks(self) -> QuerySet[QuoteCheck]:
        """The checks that this sender may see, newest first."""
        mine = Q(owner=self.user) if self.user else Q(pk__in=[])
        if self.key:
            mine |= Q(owner=None, guest=self.guest)
        oldest = timezone.now() - timedelta(days=settings.WIDTHDESK_UPLOAD_DAYS)
        return QuoteCheck.objects.filter(mine, created_at__gt=oldest).order_by("-created_at")

    def check(self, check_id: UUID) -> QuoteCheck:
        found = self.checks().filter(pk=check_id).first()
        if found is None:
            raise Http404("There is no such check. It is someone else's, or has been removed.")
        return found


def unpacked_limit(user: object) -> int:
    """The most bytes that an upload may unpack to. `user` is a user or a user's id; None for a guest."""
    return settings.WIDTHDESK_UNPACKED_BYTES if user else settings.WIDTHDESK_GUEST_UNPACKED_BYTES
