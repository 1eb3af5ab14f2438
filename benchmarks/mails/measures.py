"""Times each mail of one long run, in which no draft is decided."""

from statistics import mean
from time import perf_counter, process_time
from typing import NamedTuple

from benchmarks.mails.data import EXCHANGES, mails
from circulars.actions.drafts import create_draft
from circulars.actions.receiving import receive
from circulars.models import Arrival
from circulars.originals import Upload
from circulars.workflow import DRAFTS
from core.actions.exchanges import add_exchange
from core.actors import Machine
from core.models import Role, User

TABLE = {"columns": [{"default": True, "rows": {"A": {"width": "5"}, "B": {"width": "5"}}}]}
# The first mails of each kind compile patterns and fill caches.
WARM_UP = 100


class Timing(NamedTuple):
    is_notice: bool
    processor: float
    clock: float


def rows(count: int) -> list[list[str]]:
    _follow_exchanges()
    timings = [_receive(number, *mail) for number, mail in enumerate(mails(WARM_UP + count))][WARM_UP:]
    fifth = count // 5
    whole = sum(each.processor for each in timings)
    first = sum(each.processor for each in timings[:fifth])
    linear = [f"{count:,} mails, against the first {fifth:,}", f"{whole:.1f} s", f"{first:.1f} s"]
    table = [[*linear, f"{whole / first:.1f}", "5, for linear"]]
    for kind, label in (("processor", "processor time"), ("clock", "by the clock")):
        unrelated = mean(getattr(each, kind) for each in timings if not each.is_notice)
        notice = mean(getattr(each, kind) for each in timings if each.is_notice)
        times = [f"{unrelated * 1000:.1f} ms", f"{notice * 1000:.1f} ms", f"{unrelated / notice:.2f}"]
        table.append([f"An unrelated mail, against a notice: {label}", *times, "at most 0.10"])
    return table


def _follow_exchanges() -> None:
    approver = User.objects.create_user("approver", role=Role.APPROVER)
    for code, name in EXCHANGES.items():
        add_exchange(Machine.OPERATOR, {"code": code, "name": name, "time_zone": "ET"})
        heading = {"format": 3, "exchange": code, "number": "1", "issued": "2020-01-02"}
        draft = create_draft(Machine.OPERATOR, {**heading, "chain": "widths", "tables": {"width": TABLE}})
        DRAFTS.approve(approver, draft.pk, draft.version)


def _receive(number: int, is_notice: bool, content: bytes) -> Timing:
    processor, clock = process_time(), perf_counter()
    upload = Upload(f"{number}.eml", content)
    (arrival,) = receive(Machine.SYSTEM, upload, Arrival.Via.MAILBOX, mailbox_key=str(number))
    timing = Timing(is_notice, process_time() - processor, perf_counter() - clock)
    # A quick wrong answer must not pass for a result.
    assert arrival.outcome == ("ready" if is_notice else "unrelated"), f"{arrival}: {arrival.reason}"
    return timing
