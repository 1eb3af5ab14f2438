"""Strips markup and typography from a circular's text. Every line keeps its number."""

import html
import re
import unicodedata

SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")

# Cyrillic and Greek letters first: a PDF's text often has them for their Latin twins.
_LOOKALIKES = {
    **dict(zip("\u0410\u0412\u0415\u041a\u041c\u041d", "ABEKMH", strict=True)),
    **dict(zip("\u041e\u0420\u0421\u0422\u0423\u0425", "OPCTYX", strict=True)),
    **dict(zip("\u0430\u0435\u043e\u0440\u0441\u0443\u0445", "aeopcyx", strict=True)),
    **dict(zip("\u0391\u0392\u0395\u039c\u039d\u039f\u03a1\u03a4\u03a7", "ABEMNOPTX", strict=True)),
    **dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2212", "-"),
    **dict.fromkeys("\u2018\u2019\u02bc`\xb4", "'"),
    **dict.fromkeys("“”„", '"'),
    **dict.fromkeys("\u200b\u200c\u200d\u2060\ufeff\xad", ""),
    **dict.fromkeys("\f\v•\uf0b7", " "),
    "×": "x", "≥": ">=", "≤": "<=", "\u2217": "*",
}  # fmt: skip
_PLAIN = str.maketrans(_LOOKALIKES)
_RAISED = re.compile(r"<sup>\s?([^<>]{0,4}?)\s?</sup>|\$?\^\{([^{}]{0,4})\}(?:\$(?![\d.]))?|\[\^(\d\d?)\]:?")
_TAG = re.compile(r"</?(?:b|i|u|em|strong|br|p|span) ?/?>", re.IGNORECASE)
_LINK = re.compile(r"\[([^\[\]]{1,200})\]\([^()\s]{1,300}\)")
_EMPHASIS = [
    re.compile(rf"(?<![^\s(]){stars}(?=\S)([^\t]{{1,600}}?)(?<=[^\s*]){stars}(?![^\s,.;:)])")
    for stars in (r"\*\*", r"\*")
]
_PAGE_NUMBER_OR_RULE = re.compile(r"page \d+(?: of \d+)?|- ?\d+ ?-|[-=_:|+ ]{3,}", re.IGNORECASE)


def clean(text: str) -> str:
    return "\n".join(map(_clean_line, unicodedata.normalize("NFC", text).split("\n")))


def _clean_line(line: str) -> str:
    line = re.sub(r"\\([$*&_|.>-])", r"\1", line)
    line = re.sub(r"&#?\w{2,8};", lambda entity: html.unescape(entity[0]).replace("\n", " "), line)
    line = re.sub(r"[^⁰¹²³⁴-⁹\0-\x7f]+", _normalize, line.translate(_PLAIN))
    line = _LINK.sub(r"\1", _TAG.sub(" ", line))
    if _PAGE_NUMBER_OR_RULE.fullmatch(line.strip()):
        return ""
    if line.count("|") >= 2:
        line = line.strip().removeprefix("|").removesuffix("|").replace("|", "\t")
    for emphasis in _EMPHASIS:
        line = emphasis.sub(r"\1", line)
    line = re.sub(r"^ *#+ ", "", _RAISED.sub(_footnote_mark, line))
    # Two spaces stay, as a hint of where a cell ends.
    line = re.sub(r" {3,}", "  ", line)
    return re.sub(r" {0,2}\t {0,2}", "\t", line).strip(" ") if line.strip() else ""


def _normalize(match: re.Match[str]) -> str:
    """Plain forms of characters. A circled digit or a fraction is raised, or it would join a figure."""
    raised = "".join(_raised(char) if unicodedata.category(char) == "No" else char for char in match[0])
    return re.sub(r"[^⁰¹²³⁴-⁹]+", lambda rest: unicodedata.normalize("NFKC", rest[0]), raised)


def _raised(number: str) -> str:
    return unicodedata.normalize("NFKC", number).translate(SUPERSCRIPTS)


def _footnote_mark(match: re.Match[str]) -> str:
    """The footnote mark that HTML, LaTeX or Markdown raises."""
    # A converter that takes the star for emphasis leaves the braces empty.
    return (match[1] or match[2] or match[3] or "*").translate(SUPERSCRIPTS)
