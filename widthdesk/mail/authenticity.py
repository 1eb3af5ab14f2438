"""Reads what the receiving mail server said of a mail's sender (RFC 8601). We check no signature."""

import re
from email.message import Message

# A sender can choose the words in these, and so make them look like results.
_QUOTED_OR_COMMENT = re.compile(r'"(?:[^"\\]|\\.)*+"|\((?:[^()\\]|\\.|\((?:[^()\\]|\\.)*+\))*+\)')
_RESULT = re.compile(r"(dmarc|dkim|spf) ?= ?(\w+)")
_IDENTITY = re.compile(r"(?<!\S)(?:header\.(?:from|d|i)|smtp\.mailfrom)=(\S+)")
_LONGEST = 1000


def server_results(message: Message) -> str:
    """The topmost Authentication-Results, without its comments. Any below it may be the sender's work."""
    # It is not decoded, since an encoded word could hold a semicolon.
    header = message.get("Authentication-Results", "").encode("ascii", "replace").decode()
    results = re.sub(r"header\.[bs]=[^\s;]*", "", _QUOTED_OR_COMMENT.sub("", header))
    return " ".join(results.split()).replace(" ;", ";")[:_LONGEST]


def sender_check(results: str, sender: str) -> str:
    """What the results come to for the address in `From`: "passed", "failed", or "" for neither.

    A pass for another domain counts for nothing, since anyone can sign mail as themselves.
    """
    domain = sender.rpartition("@")[2]
    passed = failed = False
    for clause in results.lower().split(";"):
        result = _RESULT.match(clause.strip())
        if not result:
            continue
        method, outcome = result.groups()
        if (method, outcome) == ("dmarc", "fail"):
            return "failed"
        domains = [identity.rpartition("@")[2] for identity in _IDENTITY.findall(clause)]
        is_senders = any(_is_aligned(each, domain) for each in domains) or (method == "dmarc" and not domains)
        passed |= outcome == "pass" and is_senders
        failed |= outcome in ("fail", "softfail")
    if passed and domain:
        return "passed"
    return "failed" if failed else ""


def _is_aligned(checked: str, domain: str) -> bool:
    """Whether two domains are the same, or one is within the other."""
    shorter, longer = sorted((checked, domain), key=len)
    return "." in shorter and f".{longer}".endswith(f".{shorter}")
