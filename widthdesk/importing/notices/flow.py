"""A notice's text as one flow of words, since its line breaks may be kept, moved or lost."""

import re
from bisect import bisect_right
from itertools import accumulate

from widthdesk.importing.cleaning import clean
from widthdesk.importing.grammar import NUMBER, VOCABULARY, one_line, pattern
from widthdesk.importing.notices.notice import Notice, Passage
from widthdesk.importing.slips import mend

_PAGE_HEAD = pattern(
    rf"(?<!\S)(?:(?P<twice>{NUMBER}) notice (?P=twice) |notice (?P<once>{NUMBER}) )?"
    r"(?:\[|page )(?P<page>\d{1,3}) of (?P<pages>\d{1,3})\b\]?"
)
_MARK = re.compile(r"(?<=[\w,;])\*(?=[\s,.:;])")
_COMMA_IN_QUOTES = re.compile(r'(?<=[A-Z]),"(?=\s)')
# Text that was taken from a web page has a space wherever a link or bold type ended.
_SPACE_BEFORE_STOP = re.compile(r" (?=[.,;:](?!\S))")
_FRAGMENT = re.compile(r"\b([A-Za-z]{1,20}+) (?=([a-z]{1,20}+)\b)")


class Flow:
    """The cleaned text, with one space or line break between words.

    Page heads and footnote marks are removed, words that were split in two are joined, and slips are mended.
    """

    def __init__(self, source: str, notice: Notice, first_line: int = 1) -> None:
        text = _PAGE_HEAD.sub(lambda head: _take_page_head(head, notice), clean(source).replace("|", " "))
        text, marks = _MARK.subn("", _COMMA_IN_QUOTES.sub('",', text))
        if marks and "*" not in text:
            notice.flag_document("It has a footnote mark (*), but no footnote. Check that the text is whole.")
        # If any word has a star, a line that starts with one is a footnote and not a bullet.
        # It keeps its star, so that it is not read as a sentence of the body.
        bullet = "" if marks else "* "
        lines = []
        for line in text.split("\n"):
            words = _SPACE_BEFORE_STOP.sub("", one_line(line).removeprefix(bullet))
            lines.append(_FRAGMENT.sub(_joined, words))
        lines = mend("\n".join(lines), notice.remark).split("\n")
        filled = {number: line.strip() for number, line in enumerate(lines, first_line) if line.strip()}
        self.text = "\n".join(filled.values())
        self._numbers = list(filled)
        self._ends = list(accumulate(len(line) + 1 for line in filled.values()))

    def replace(self, start: int, end: int, words: str) -> None:
        """Puts other words in a span of the flow."""
        self.text = self.text[:start] + words + self.text[end:]
        growth = len(words) - (end - start)
        self._ends = [each + growth if each > start else each for each in self._ends]

    def passage(self, start: int, end: int) -> Passage:
        """The passage at a span of the flow, with its line numbers in the source."""
        words = self.text[start:end].rstrip()
        return Passage(one_line(words), self._line_at(start), self._line_at(start + len(words) - 1))

    def _line_at(self, place: int) -> int:
        return self._numbers[bisect_right(self._ends, place)]


def _take_page_head(head: re.Match[str], notice: Notice) -> str:
    """Notes the notice's number in a page head, and returns the white space to put in the head's place."""
    number = head["twice"] or head["once"]
    if number:
        notice.set_field("number", number, Passage(one_line(head[0])))
    return " " + "\n" * head[0].count("\n")


def _joined(pair: re.Match[str]) -> str:
    """Drops the space after a fragment if it and the next one make up a known word."""
    first, second = pair[1].lower(), pair[2]
    is_split = first + second in VOCABULARY and not (first in VOCABULARY and second in VOCABULARY)
    return pair[1] if is_split else pair[0]


def missing_pages(source: str) -> list[int]:
    """The pages that a notice with numbered pages lacks. The first often has no number."""
    heads = list(_PAGE_HEAD.finditer(source))
    if not heads:
        return []
    present = {int(head["page"]) for head in heads}
    return [page for page in range(2, int(heads[0]["pages"]) + 1) if page not in present]
