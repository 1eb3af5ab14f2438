"""Exchanges' own notices, wrapped as mails."""

import html

import pytest

from tests.support import SHARED, needs_shared
from tests.widthdesk.mail.samples import ON_FILE, message
from widthdesk.mail.read import is_mail, read_mail
from widthdesk.mail.sorting import sort_body, sort_text

pytestmark = needs_shared
NOTICES = sorted((SHARED / "files" / "notices").glob("*.txt"))
UNRELATED = sorted((SHARED / "files" / "notices-unrelated").glob("*.txt"))
EXCHANGES = {"box": {"BOX"}, "miax": {"MIAX", "EMERALD"}, "nyse": {"ARCA", "AMEX"}}


def as_mail(path):
    subject, _, body = path.read_text().partition("\n")
    page = "".join(f"<p>{html.escape(line)}</p>" for line in body.split("\n"))
    return read_mail(bytes(message(body, page, subject)))


@pytest.mark.parametrize("path", NOTICES, ids=lambda path: path.stem)
def test_a_notice_bears_on_its_own_exchanges_alone(path):
    own = EXCHANGES[path.stem.partition("-")[0]]
    mail = as_mail(path)
    assert not mail.doubts
    assert set(sort_body(mail, ON_FILE).exchanges) == own
    for code in own:
        assert sort_body(mail, {code: ON_FILE[code]}).exchanges == (code,)
    others = {code: name for code, name in ON_FILE.items() if code not in own}
    assert not sort_body(mail, others).may_bear


@pytest.mark.parametrize("path", UNRELATED, ids=lambda path: path.stem)
def test_a_near_miss_raises_no_work(path):
    assert not sort_body(as_mail(path), ON_FILE).may_bear


def test_each_circular_bears_on_cboe_and_is_no_mail():
    paths = [*(SHARED / "circulars").glob("RG*.txt"), *(SHARED / "circulars").glob("RG*.md")]
    assert paths
    for path in paths:
        assert not is_mail(path.read_bytes())
        assert sort_text(path.read_text(), ON_FILE).may_bear
