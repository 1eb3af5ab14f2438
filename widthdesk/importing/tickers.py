"""Tells a class of shares from a warrant, unit, right or preferred share, by its ticker's suffix."""

import re

NO_OPTIONS = "warrants, units, rights and preferred shares have no options"

_SUFFIXED = re.compile(
    r"[A-Za-z]{1,6}(?:(?P<joint>[ '’./-]+)(?P<letters>[A-Za-z./ -]{1,8})|[$+=^#*~%!@-][A-Za-z$+=^#*.]{0,6})"
)
_NOT_SHARES = re.compile(r"\b(warrants?|notes)\b|\d ?%", re.IGNORECASE)
_PREFERRED = re.compile(r"\b(preferred|pfd)\b", re.IGNORECASE)
_FOREIGN = re.compile(r"\b(AD[RS]s?|American Deposit[ao]ry)\b", re.IGNORECASE)


def has_no_options(symbol: str, name: str) -> bool:
    """Whether a symbol is a warrant, unit, right or preferred share.

    BRK.B is a class of shares. T.PR.A or C.WS, run together, could pass for another company.
    """
    if re.fullmatch(r"[A-Z]+[prw]{1,2}[A-Z]?", symbol):
        return True
    suffixed = _SUFFIXED.fullmatch(symbol)
    if not suffixed:
        return False
    if not re.fullmatch("[A-OQSTV]", (suffixed["letters"] or "").upper()) or _NOT_SHARES.search(name):
        return True
    # A foreign company's class, like PBR A, may be called preferred. So the name counts only after a
    # hyphen, which is Nasdaq's mark of a preferred share (T-A) and others' of a class (BRK-B).
    return "-" in suffixed["joint"] and bool(_PREFERRED.search(name)) and not _FOREIGN.search(name)
