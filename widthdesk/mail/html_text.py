"""Turns HTML into the text that a person would see: a line for each block, and tabs between a row's cells."""

import re
from dataclasses import dataclass, field
from html.parser import HTMLParser

from widthdesk.importing.cleaning import SUPERSCRIPTS
from widthdesk.mail.limits import MAX_TAG_DEPTH, MAX_TAGS, past_limit
from widthdesk.mail.styles import Look, StyleSheet, look_of, tokens_of

_VOID = set("area base br col embed hr img input link meta param source track wbr".split())
_NO_TEXT = set("script style title template noscript nav select svg xml iframe object".split())
_PARAGRAPHS = set("p h1 h2 h3 h4 h5 h6 blockquote table ul ol dl pre".split())
_LINES = set(
    "div li dt dd caption center address section article main header footer aside form figure details "
    "summary".split()
)
_CELLS = {"td", "th"}
# The open elements that a start tag ends, and those past which it doesn't look for one.
_ENDS = {
    "td": (_CELLS, {"tr", "table"}),
    "th": (_CELLS, {"tr", "table"}),
    "tr": ({"tr"}, {"table"}),
    "li": ({"li"}, {"ul", "ol", "table"}),
    **dict.fromkeys(("dt", "dd"), ({"dt", "dd"}, {"dl", "table"})),
    **dict.fromkeys(_PARAGRAPHS | {"div"}, ({"p"}, {"table"})),
}
_LAST_TAG = "end-of-page"
# Marks for a block's edges, which merge with their neighbors, and for white space that must stay.
_LINE, _PARAGRAPH, _KEPT_SPACE = "\x01", "\x02", "\x03"
_MARKS_AS_SPACES = str.maketrans(dict.fromkeys((_LINE, _PARAGRAPH, _KEPT_SPACE), " "))
_BREAKS = re.compile(rf"[{_LINE}{_PARAGRAPH}\n][{_LINE}{_PARAGRAPH}\n ]*+")
_SPACES = re.compile(r"\s+")
_LONGEST_CELL = 300
_WIDEST_ROW = 50


@dataclass
class PageText:
    text: str = ""
    # The text of its `main` element, if it has one.
    main: str = ""
    # Its first heading, or else its title.
    title: str = ""
    # What is left out of the text.
    hidden: str = ""
    struck: str = ""
    has_pictures: bool = False
    has_links: bool = False
    is_cut_off: bool = True


@dataclass
class _Cell:
    text: str
    columns: int = 1
    rows: int = 1


@dataclass
class _Element:
    tag: str
    look: Look
    attributes: dict[str, str] = field(default_factory=dict)
    # Its tokens and its ancestors', where the style sheet has rules for what is within them.
    tokens: frozenset[str] = frozenset()
    has_no_text: bool = False
    keeps_spaces: bool = False
    parts: list[str] = field(default_factory=list)
    # A row's cells.
    cells: list[_Cell] = field(default_factory=list)
    # A table's cells that reach down into the next row, by column.
    spanning: dict[int, _Cell] = field(default_factory=dict)


def html_to_text(html: str) -> PageText:
    """The text of a page. Raises BadInput past the limits."""
    if html.count("<") > MAX_TAGS:
        raise past_limit(f"The HTML has more than {MAX_TAGS:,} tags")
    parser = _Parser(StyleSheet(html))
    # Browsers take `<![` for a comment, where the parser may raise an error.
    # It is never closed, since that takes quadratic time on broken HTML. A last tag shows how far it got.
    parser.feed(f"{html.replace('<![', '<! [')}<{_LAST_TAG}>")
    return parser.finish()


class _Parser(HTMLParser):
    def __init__(self, sheet: StyleSheet) -> None:
        super().__init__()
        self.sheet = sheet
        self.page = PageText()
        self.open = [_Element("", Look())]
        self.hidden: list[str] = []
        self.struck: list[str] = []
        self.main: list[str] = []
        self.titles: dict[str, str] = {}

    def finish(self) -> PageText:
        self._close_from(1)
        self.page.text = _lines("".join(self.open[0].parts))
        self.page.main = _lines("".join(self.main))
        self.page.title = self.titles.get("h1") or self.titles.get("title", "")
        self.page.hidden = _one_line(" ".join(self.hidden))
        self.page.struck = _one_line(" ".join(self.struck))
        return self.page

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == _LAST_TAG:
            self.page.is_cut_off = self.open[-1].has_no_text
        self.page.has_pictures |= tag == "img"
        self.page.has_links |= tag == "a"
        if tag in _ENDS:
            self._close(*_ENDS[tag])
        if tag in _CELLS and self.open[-1].tag in ("table", "tbody", "thead"):
            self.handle_starttag("tr", [])
        outer = self.open[-1]
        if tag in _VOID or tag == _LAST_TAG:
            outer.parts.append({"br": "\n", "hr": _PARAGRAPH}.get(tag, ""))
            return
        if len(self.open) > MAX_TAG_DEPTH:
            raise past_limit(f"The HTML has tags within one another more than {MAX_TAG_DEPTH} deep")
        # Of an attribute that is given twice, the first counts.
        attributes = {name: value or "" for name, value in reversed(attrs)}
        tokens = tokens_of(tag, attributes) if self.sheet.rules else set()
        element = _Element(
            tag,
            look_of(tag, attributes, self.sheet.declarations(tokens, outer.tokens), outer.look),
            attributes,
            tokens=outer.tokens | (tokens & self.sheet.outer_tokens),
            has_no_text=outer.has_no_text or tag in _NO_TEXT,
            keeps_spaces=outer.keeps_spaces or tag == "pre" or "pre-wrap" in attributes.get("style", ""),
        )
        self.open.append(element)

    def handle_endtag(self, tag: str) -> None:
        # These end nothing in a browser, so text may follow them.
        if tag not in ("body", "html") and tag not in _VOID:
            self._close({tag}, {"table"})

    def handle_data(self, data: str) -> None:
        element = self.open[-1]
        if element.tag == "title":
            self.titles.setdefault("title", _one_line(data))
        if element.has_no_text:
            return
        if element.look.is_hidden and data.strip():
            self.hidden.append(data)
        elif element.look.is_struck and data.strip():
            self.struck.append(data)
            element.parts.append(" ")
        elif element.look.is_raised:
            # A footnote's mark must not become a digit of the figure before it.
            element.parts.append(_SPACES.sub(" ", data.translate(SUPERSCRIPTS)))
        elif element.keeps_spaces:
            element.parts.append(data.replace(" ", _KEPT_SPACE))
        else:
            element.parts.append(_SPACES.sub(" ", data))

    def _close(self, tags: set[str], barriers: set[str]) -> None:
        """Ends the innermost open element with one of the tags, unless a barrier is nearer."""
        for depth in range(len(self.open) - 1, 0, -1):
            if self.open[depth].tag in tags:
                self._close_from(depth)
                return
            if self.open[depth].tag in barriers:
                return

    def _close_from(self, depth: int) -> None:
        while len(self.open) > depth:
            element = self.open.pop()
            text = "".join(element.parts)
            row = self._nearest("tr") if element.tag in _CELLS else None
            if row:
                row.cells.append(_Cell(text, _span(element, "colspan"), _span(element, "rowspan")))
            else:
                self.open[-1].parts.append(self._text_of(element, text))

    def _nearest(self, tag: str) -> _Element | None:
        """The innermost open element with the tag, within the present table."""
        nearest = next((each for each in reversed(self.open) if each.tag in (tag, "table")), None)
        return nearest if nearest and nearest.tag == tag else None

    def _text_of(self, element: _Element, text: str) -> str:
        if element.tag == "main":
            self.main.append(_LINE + text)
        if element.tag == "h1":
            self.titles.setdefault("h1", _one_line(text))
        if element.tag == "tr":
            table = self._nearest("table") or element
            return _LINE + text + _LINE + _row_text(element.cells, table.spanning) + _LINE
        if element.tag in _PARAGRAPHS:
            return _PARAGRAPH + text + _PARAGRAPH
        if element.tag in _LINES or element.tag in _CELLS:
            return _LINE + text + _LINE
        return text


def _span(cell: _Element, attribute: str) -> int:
    value = cell.attributes.get(attribute, "").strip()
    return int(value) if re.fullmatch("[1-9][0-9]{0,2}", value) else 1


def _row_text(cells: list[_Cell], spanning: dict[int, _Cell]) -> str:
    """A row on one line, with the cells that reach into it from above. Updates `spanning` for the next."""
    if len(cells) == 1 and cells[0].rows == 1 and not spanning:
        return cells[0].text
    if len(cells) > _WIDEST_ROW or any(_is_layout(cell.text) for cell in cells):
        return _LINE.join(cell.text for cell in cells)
    waiting = list(cells)
    texts: list[str] = []
    while waiting or len(texts) in spanning:
        cell = spanning.pop(len(texts), None) or waiting.pop(0)
        if cell.rows > 1 and len(texts) < _WIDEST_ROW:
            spanning[len(texts)] = _Cell(cell.text, cell.columns, cell.rows - 1)
        texts += [cell.text] + [""] * (min(cell.columns, _WIDEST_ROW) - 1)
    lines = [_one_line(text) for text in texts]
    filled = [text for text, line in zip(texts, lines, strict=True) if line]
    if len(filled) == 1 and "\n" in _lines(filled[0]):
        return filled[0]
    return "\t".join(lines).rstrip("\t")


def _is_layout(text: str) -> bool:
    """Whether a cell holds a table or whole paragraphs, and so lays out the page."""
    return "\t" in text or (len(text) > _LONGEST_CELL and "\n" in _lines(text))


def _lines(text: str) -> str:
    """Turns the marks into line breaks and spaces."""
    text = re.sub(" +", " ", text)
    text = _BREAKS.sub(_line_breaks, text).replace(" \n", "\n")
    return text.replace(_KEPT_SPACE, " ").strip(" \n")


def _line_breaks(marks: re.Match[str]) -> str:
    return "\n\n" if _PARAGRAPH in marks[0] or marks[0].count("\n") > 1 else "\n"


def _one_line(text: str) -> str:
    return " ".join(text.translate(_MARKS_AS_SPACES).split())
