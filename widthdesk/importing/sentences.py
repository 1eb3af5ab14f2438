"""Splits into sentences the prose that is left once the heading and the tables are read."""

import re
from dataclasses import dataclass

from widthdesk.importing.cleaning import SUPERSCRIPTS
from widthdesk.importing.grammar import MARK, MARKS, NUMBER, one_line

# Copied out of a PDF, a footnote starts with an ordinary digit.
_FOOTNOTE = rf"(?P<mark>{MARK}|[1-9](?=\s?[A-Z][a-z]))"
_BREAK = re.compile(
    r"\x01++"
    rf"|(?<=[.!?])(?:{MARK}|(?<![$\s][0-9]\.)[1-9](?=\s))?[\")]?\s++(?=\*?[A-Z\"])"
    r"|(?<=[.!?:])\*?[^\S\n]*+\n"
    r"|\n\s*\n"
    # A footnote may lack its full stop.
    r"|(?<=[a-z]{4})\n(?=(?:CBOE|The|This|Questions|Please)\s[a-z])"
    rf"|\n(?=\t*{_FOOTNOTE})"
)
_REPLACES_LINE = re.compile(
    rf"(?i:replaces|supersedes)\s++(?:[A-Z][a-z]+\s++){{0,2}}{NUMBER}\.?(?:{MARK})?(?=\n[A-Z])"
)
# A page's number, or stray punctuation.
_NO_WORDS = re.compile(r"[^\w$%]*+\d{0,3}[^\w$%]*+")
_STARTS_FOOTNOTE = re.compile(rf"\s*+{_FOOTNOTE}")


@dataclass
class Sentence:
    """A sentence of prose. `mark` is that of the footnote which the sentence is part of."""

    text: str
    start: int
    end: int
    mark: str = ""


def split_sentences(text: str) -> list[Sentence]:
    breaks = [match.span() for match in _BREAK.finditer(text)]
    breaks += [(match.end(), match.end()) for match in _REPLACES_LINE.finditer(text)]
    sentences: list[Sentence] = []
    unfinished: list[Sentence] = []
    start = 0
    mark = ""
    for end, following in [*sorted(breaks), (len(text), len(text))]:
        piece = text[start:end]
        starts_line = text[start - 1 : start] in "\n\x01"
        footnote = _STARTS_FOOTNOTE.match(piece) if starts_line else None
        if footnote:
            mark = footnote["mark"].translate(SUPERSCRIPTS)
            piece = piece[footnote.end() :]
        words = one_line(re.sub(rf"[{MARKS}]|(?<=\w-)\n", "", piece))
        # A page can end in mid-sentence, with its footnotes before the rest.
        finished = words.rstrip('")').endswith((".", "!", "?"))
        if unfinished and (words.lstrip("(")[:1].islower() or _must_go_on(unfinished[-1], mark)):
            begun = unfinished.pop() if finished else unfinished[-1]
            begun.text = one_line(f"{begun.text} {words}")
            begun.end = end
            mark = begun.mark
        elif not _NO_WORDS.fullmatch(words):
            sentences.append(Sentence(words, start, end, mark))
            if not finished:
                unfinished.append(sentences[-1])
            elif not mark:
                unfinished.clear()
        if re.search(r"\n\s*\n|\x01", text[end : following + 1]):
            mark = ""
        start = max(start, following)
    return sentences


def _must_go_on(begun: Sentence, mark: str) -> bool:
    """Whether a sentence breaks off at a comma or a word like “of”, in the same footnote or body."""
    open_end = re.search(r"(?:,| (?:the|an?|of|by|to|for|and|or|in|on))$", begun.text[-5:])
    return begun.mark == mark and bool(open_end)
