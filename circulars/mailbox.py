"""Polls the IMAP mailbox, and hands each new mail to `receive`.

The folder is only read, since a person may use it too. A mail is new if the log lacks its key. So there is no
position to keep, and after a kill or a restore the next poll simply finds what is missing.
"""

import hashlib
import logging
import ssl
import time
from contextlib import suppress

from django.conf import settings
from django.db.models import Exists, OuterRef
from filelock import FileLock, Timeout
from imapclient import IMAPClient
from imapclient.exceptions import IMAPClientAbortError, IMAPClientError, LoginError

from circulars.actions.receiving import receive
from circulars.models import Arrival
from circulars.originals import Upload
from core.actors import Machine
from core.logs import HIDDEN
from core.mailbox_status import record_failed_poll, record_poll
from core.models import Exchange, Marker
from widthdesk.exceptions import BadInput
from widthdesk.mail.account import Account, is_listed
from widthdesk.mail.limits import MAX_MAIL_BYTES, check_mail_size
from widthdesk.mail.read import read_envelope
from widthdesk.mail.sorting import NOT_ON_FILE

logger = logging.getLogger(__name__)

TIMEOUT_SECONDS = 20
# A poll stops after this long, so that a backlog doesn't hold up a worker's shutdown.
POLL_SECONDS = 20
MOST_TRIES = 5
# The library limits the length of an answer's line.
_UIDS_AT_ONCE = 50_000
_HEADER_BYTES = 2**16
_TRIES = "mailbox-tries:"
_NOT_LISTED = "is not in WIDTHDESK_MAILBOX_SENDERS, so it was not read."
_GIVEN_UP = "Receiving it failed {tries} times. It is still in the mailbox, with the UID {uid}."


def poll_mailbox() -> bool:
    """Receives new mail, unless another worker on this machine is doing so. Tells whether more is waiting."""
    account = settings.WIDTHDESK_MAILBOX
    if account is None:
        return False
    # The lock only saves work. Between machines, `receive` sees to it that a key is stored once.
    with suppress(Timeout), FileLock(settings.WIDTHDESK_HOME / "mailbox.lock", timeout=0):
        try:
            with _connect(account) as client:
                has_more = Folder(client, account).receive_new_mail()
        except (IMAPClientError, OSError, UnicodeError) as error:
            cause = _cause(error, account)
            logger.warning("The mailbox was not read. %s", cause)
            record_failed_poll(cause)
            return False
        record_poll()
        return has_more
    return False


def _connect(account: Account) -> IMAPClient:
    context = ssl.create_default_context()
    return IMAPClient(account.host, account.port, ssl_context=context, timeout=TIMEOUT_SECONDS)


def _cause(error: Exception, account: Account) -> str:
    """Why a poll failed, and what to do. A server's answer may repeat what it was sent."""
    words = getattr(error, "strerror", None) or str(error)
    detail = " ".join(words.replace(account.password, HIDDEN).split())[:200].rstrip(".")
    if isinstance(error, LoginError):
        return "The server refused the user or the password in WIDTHDESK_MAILBOX."
    if isinstance(error, ssl.SSLCertVerificationError):
        return (
            f"The certificate of {account.host} is not trusted: {error.verify_message.rstrip('.')}. "
            "If your own authority signed it, name that one's certificate in SSL_CERT_FILE."
        )
    if isinstance(error, IMAPClientError) and not isinstance(error, IMAPClientAbortError):
        return f"The server answered: {detail}. Check the folder in WIDTHDESK_MAILBOX."
    return f"The connection to {account.host} failed: {detail}."


class Folder:
    """The account's folder, open for reading."""

    def __init__(self, client: IMAPClient, account: Account) -> None:
        self.client = client
        if (account.user + account.password).isascii():
            client.login(account.user, account.password)
        else:
            client.plain_login(account.user, account.password)
        selected = client.select_folder(account.folder, readonly=True)
        self.count = selected[b"EXISTS"]
        # A UID means the same mail only within one folder, and while its UIDVALIDITY lasts.
        place = repr((account.host, account.user, account.folder, selected[b"UIDVALIDITY"]))
        self.prefix = f"{hashlib.sha256(place.encode()).hexdigest()[:16]}:"

    def receive_new_mail(self) -> bool:
        """Receives the oldest first, but those that have failed last. Tells whether time ran out."""
        deadline = time.monotonic() + POLL_SECONDS
        _forget_what_now_counts()
        waiting = self._waiting()
        tries = _tries_of(waiting)
        for key in sorted(waiting, key=lambda key: tries.get(key, 0)):
            self._try(key, waiting[key], tries.get(key, 0))
            if time.monotonic() > deadline:
                return True
        return False

    def _waiting(self) -> dict[str, int]:
        """The UIDs that the log lacks, by their keys."""
        uids = []
        for first in range(1, self.count + 1, _UIDS_AT_ONCE):
            uids += self.client.search([f"{first}:{min(first + _UIDS_AT_ONCE - 1, self.count)}"])
        logged = Arrival.objects.filter(mailbox_key__startswith=self.prefix)
        keys = set(logged.values_list("mailbox_key", flat=True))
        return {f"{self.prefix}{uid}": uid for uid in sorted(uids) if f"{self.prefix}{uid}" not in keys}

    def _try(self, key: str, uid: int, tries: int) -> None:
        """Counts the try first, so that a mail which kills the worker is given up in the end."""
        # In one statement, since another machine may add or delete this marker at any moment.
        Marker.objects.bulk_create(
            [Marker(_TRIES + key, str(tries + 1))],
            update_conflicts=True,
            unique_fields=["name"],
            update_fields=["value"],
        )
        failure = ""
        try:
            if tries < MOST_TRIES:
                # One byte past the limit, since the size that a server states can be an estimate.
                content = self._fetch(uid, "", MAX_MAIL_BYTES + 1)
            else:
                failure = _GIVEN_UP.format(uid=uid, tries=MOST_TRIES)
                # If even its headers can't be had, it is logged without.
                content = self._fetch(uid, "HEADER", _HEADER_BYTES) if tries == MOST_TRIES else b""
        except IMAPClientAbortError:
            raise
        except IMAPClientError as error:
            logger.warning("Mail %s of the mailbox was not fetched, and will be tried again: %s", uid, error)
            return
        try:
            self._store(key, uid, content, failure)
        except Exception:
            logger.exception("Mail %s of the mailbox was not stored, and will be tried again.", uid)
            return
        Marker.objects.filter(name=_TRIES + key).delete()

    def _store(self, key: str, uid: int, content: bytes, failure: str) -> None:
        try:
            check_mail_size(len(content))
        except BadInput as error:
            failure = error.messages[0]
            content = content[:_HEADER_BYTES]
        if content and self._was_logged_before(content, key):
            return
        refusal = _refusal(content) if content or not failure else ""
        upload = Upload(f"mail-{uid}.eml", content)
        receive(
            Machine.SYSTEM, upload, Arrival.Via.MAILBOX, mailbox_key=key, refusal=refusal, failure=failure
        )

    def _fetch(self, uid: int, section: str, most_bytes: int) -> bytes:
        answer = self.client.fetch([uid], [f"BODY.PEEK[{section}]<0.{most_bytes}>"]).get(uid, {})
        for name, content in answer.items():
            if name.startswith(b"BODY[") and content is not None:
                return content
        # If someone has just deleted it, the next poll won't list it.
        raise IMAPClientError("The server did not hand over the mail.")

    def _was_logged_before(self, content: bytes, key: str) -> bool:
        """Gives its new key to a mail that was logged before its folder was renamed, moved or renumbered."""
        same = Arrival.objects.filter(via=Arrival.Via.MAILBOX, file=hashlib.sha256(content).hexdigest())
        elsewhere = same.exclude(mailbox_key="").exclude(mailbox_key__startswith=self.prefix)
        old_key = elsewhere.values_list("mailbox_key", flat=True).first()
        return bool(old_key and same.filter(mailbox_key=old_key).update(mailbox_key=key))


def _forget_what_now_counts() -> None:
    """Drops the keys of mail that was passed over before its sender was listed, or an exchange was added."""
    passed_over = Arrival.objects.filter(outcome=Arrival.Outcome.UNRELATED, overruled_by=None)
    passed_over = passed_over.exclude(mailbox_key="")
    unread = passed_over.filter(reason__endswith=_NOT_LISTED)
    for sender in set(unread.values_list("sender", flat=True)):
        if is_listed(sender, settings.WIDTHDESK_MAILBOX_SENDERS):
            unread.filter(sender=sender).update(mailbox_key="")
    added_since = Exchange.objects.filter(recorded_at__gt=OuterRef("received_at"))
    outdated = passed_over.filter(Exists(added_since), reason__contains=NOT_ON_FILE)
    # On SQLite, even an update of nothing waits for other writers.
    if outdated.exists():
        outdated.update(mailbox_key="")


def _tries_of(waiting: dict[str, int]) -> dict[str, int]:
    """How often each waiting mail has been tried, by its key. Forgets the tries of all others."""
    tries = {}
    for marker in Marker.objects.filter(name__startswith=_TRIES):
        key = marker.name.removeprefix(_TRIES)
        if key in waiting:
            tries[key] = int(marker.value)
        else:
            marker.delete()
    return tries


def _refusal(content: bytes) -> str:
    """Why a mail is not to be read, or "" if its sender is listed."""
    sender = read_envelope(content).sender
    if not sender:
        return "Its From is not one address, so it was not read."
    if not is_listed(sender, settings.WIDTHDESK_MAILBOX_SENDERS):
        return f"{sender} {_NOT_LISTED}"
    return ""
