"""The child process in which files are parsed."""

import os
import signal
import time
from pathlib import Path

import pytest

from widthdesk.exceptions import BadInput
from widthdesk.tablefiles import SeveralParts, TableError
from widthdesk.tablefiles.capped import Cap, CappedProcess, OverCap, ParserFault, run_capped

REMEDY = "Send less."


def fill_in_python():
    return len(bytearray(2**30))


def fill_in_polars():
    import polars as pl

    return pl.int_range(2**28, eager=True).sum()


def fill_and_call_it_damage():
    try:
        fill_in_python()
    except Exception:
        raise TableError("It is damaged.") from None


def answer_at_length():
    return bytes(200 * 2**20)


def raise_this(error):
    print("A library's chatter.")
    raise error


@pytest.mark.parametrize("fill", [fill_in_python, fill_in_polars, fill_and_call_it_damage, answer_at_length])
def test_too_much_memory_is_refused_with_the_limit_and_the_remedy(fill):
    with pytest.raises(OverCap, match=r"limit of 640 MB of memory\. Send less\."):
        run_capped(fill, remedy=REMEDY)


def test_too_much_time_is_refused():
    with (
        CappedProcess(REMEDY, Cap(2**29, 0.2)) as child,
        pytest.raises(OverCap, match=r"limit of 0\.2 seconds"),
    ):
        child.call(time.sleep, 60)


def test_a_refusal_comes_back_whole_and_the_child_goes_on():
    with CappedProcess(REMEDY) as child:
        with pytest.raises(SeveralParts, match=r"^Choose: a, b\.$") as several:
            child.call(raise_this, SeveralParts("Choose", ["a", "b"]))
        with pytest.raises(BadInput) as bad:
            child.call(raise_this, BadInput({"file": ["No."]}))
    assert (several.value.parts, bad.value.errors) == (["a", "b"], {"file": ["No."]})


def test_a_fault_of_ours_is_logged_and_not_blamed_on_the_file(caplog):
    with pytest.raises(ParserFault, match=r"fault in widthdesk .*KeyError: 'bid'"):
        run_capped(raise_this, KeyError("bid"), remedy=REMEDY)
    assert "Traceback" in caplog.text


def test_the_child_outlasts_a_polite_signal_but_not_its_block():
    with CappedProcess(REMEDY) as child:
        pid = child.call(os.getpid)
        os.kill(pid, signal.SIGTERM)
        assert child.call(os.getpid) == pid != os.getpid()
    assert not Path("/proc", str(pid)).exists()
