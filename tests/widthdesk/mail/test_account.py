import pytest

from widthdesk.exceptions import BadValue
from widthdesk.mail.account import Account, parse_account, parse_senders


@pytest.mark.parametrize(
    ("url", "account"),
    [
        ("imaps://desk:private@mail.example", ("mail.example", 993, "desk", "private", "INBOX")),
        ("imaps://a@firm.example:private@[::1]:1993/A/B", ("::1", 1993, "a@firm.example", "private", "A/B")),
        ("imaps://a%5Cb:private%2F%23+@h/My%20mail/", ("h", 993, "a\\b", "private/#+", "My mail")),
    ],
)
def test_a_url_is_read_and_its_password_is_never_shown(url, account):
    assert parse_account(url) == Account(*account)
    assert "private" not in repr(parse_account(url))


@pytest.mark.parametrize(
    "url",
    [
        "imap://desk:private@mail.example",
        "desk:private@mail.example",
        "imaps://private@mail.example",
        "imaps://desk:private/word@mail.example",
        "imaps://a@firm.example:1/private@mail.example",
        "imaps://desk:private#word@mail.example",
        "imaps://desk:private[word@mail.example",
        "imaps://desk:private%0D%0A@mail.example",
        "imaps://desk:private@mail.example:port",
    ],
)
def test_a_bad_url_is_refused_without_being_quoted(url):
    with pytest.raises(BadValue) as refusal:
        parse_account(url)
    assert "private" not in str(refusal.value)


def test_senders_are_addresses_or_whole_domains():
    assert parse_senders(" A@One.example,@two.example; three.example ") == {
        "a@one.example",
        "two.example",
        "three.example",
    }
    for bad in ("*", "*.one.example", ".example", "com", "Alerts <a@one.example>"):
        with pytest.raises(BadValue, match="won't do"):
            parse_senders(bad)
