"""Just enough CSS to tell whether text is hidden or struck out."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from widthdesk.mail.limits import past_limit

Declarations = dict[str, str]

_PROPERTIES = re.compile(
    r"(?<![\w-])(display|visibility|opacity|font(?:-size)?|color|background(?:-color|-image)?|overflow|mso-hide"
    r"|(?:max-)?(?:height|width)|text-decoration(?:-line)?|text-indent|left|top|vertical-align)\s*+:\s*+([^;]*+)"
)
_STYLE_SHEET = re.compile(r"<style\b[^<>]*+>(.*?)(?:</style|\Z)", re.DOTALL)
_COMMENT = re.compile(r"/\*.*?(?:\*/|\Z)", re.DOTALL)
# Rules for print, for phones and for dark screens don't say what a desk's screen shows.
_OTHER_MEDIA = re.compile(r"@media[^{}@]{0,200}?(?:print|max-|dark)[^{}@]*+\{(?:[^{}@]*+\{[^{}]*+\})*+")
# A tag, a class, an id or an attribute. A selector with anything else, such as `:hover`, is ignored.
_TOKEN = re.compile(r"[.#]?[\w-]++|\[[\w-]++(?:=[^\[\]]*+)?\]")
# A rule for some of a row's cells is taken for all. What it hides is then left out, and a clerk is told.
_BY_PLACE = re.compile(r":(?:first|last|nth|nth-last|only)-(?:child|of-type)(?:\([^()]*+\))?")
_MOST_RULES_TRIED = 1_000_000
_ZERO = re.compile(r"[0.]++[a-z%]*")
_TINY = re.compile(r"(?:[0.]++[a-z%]*|[01](?:\.\d+)?p[xt])")
_SIZE = re.compile(r"(?<!\S)(?:0(?![\w.])|[\d.]++[a-z%]++|[a-z-]*(?:small|medium|large))")
_FAR_AWAY = re.compile(r"-\d{3,}")
_COLORS = {"white": "#ffffff", "black": "#000000", "windowtext": "#000000"}
_STYLING = {"style", "hidden", "color", "bgcolor", "background"}
_STRIKING_TAGS = {"s", "strike", "del"}


@dataclass(frozen=True)
class Look:
    """How an element's text is shown. Its children start from it."""

    is_gone: bool = False
    is_struck: bool = False
    is_raised: bool = False
    is_invisible: bool = False
    is_tiny: bool = False
    color: str = "#000000"
    background: str = "#ffffff"

    @property
    def is_hidden(self) -> bool:
        return self.is_gone or self.is_invisible or self.is_tiny or self.color in (self.background, "")


class _Rule(NamedTuple):
    # Its specificity and its place, by which rules override one another.
    rank: tuple[int, ...]
    # The tokens that the element must have, and those that the elements around it must.
    own: frozenset[str]
    around: frozenset[str]
    declarations: Declarations


class StyleSheet:
    """The rules in a page's `style` elements. Linked sheets are not fetched."""

    def __init__(self, html: str) -> None:
        self.rules: dict[str, list[_Rule]] = {}
        self.outer_tokens: set[str] = set()
        self.tried = 0
        css = _OTHER_MEDIA.sub("", _COMMENT.sub("", " ".join(_STYLE_SHEET.findall(html.lower()))))
        for place, rule in enumerate(css.replace("<!--", "").split("}")):
            before, _, body = rule.rpartition("{")
            declarations = _declarations(body)
            if declarations:
                for selector in re.split("[{;]", before)[-1].split(","):
                    self._add(re.sub("[\"'*]", "", _BY_PLACE.sub("", selector)), place, declarations)

    def _add(self, selector: str, place: int, declarations: Declarations) -> None:
        steps = selector.replace(">", " ").split()
        if not steps or _TOKEN.sub("", "".join(steps)):
            return
        rank = (selector.count("#"), selector.count(".") + selector.count("["), len(steps), place)
        own = frozenset(_TOKEN.findall(steps[-1]))
        around = frozenset(_TOKEN.findall(" ".join(steps[:-1])))
        if own:
            self.outer_tokens |= around
            # An id or a class sorts before a tag, and is rarer.
            self.rules.setdefault(min(own), []).append(_Rule(rank, own, around, declarations))

    def declarations(self, tokens: set[str], around: frozenset[str]) -> list[Declarations]:
        """What the rules say of an element, the weakest first. Raises BadInput if that takes too long."""
        rules = [rule for token in tokens for rule in self.rules.get(token, ())]
        self.tried += len(rules)
        if self.tried > _MOST_RULES_TRIED:
            raise past_limit(f"The HTML's styles take more than {_MOST_RULES_TRIED:,} steps to apply")
        matching = [rule for rule in rules if rule.own <= tokens and rule.around <= around]
        return [rule.declarations for rule in sorted(matching, key=lambda rule: rule.rank)]


def tokens_of(tag: str, attributes: Mapping[str, str]) -> set[str]:
    """The simple selectors that match an element."""
    tokens = {tag, f"#{attributes.get('id', '').lower()}"}
    tokens.update(f".{name}" for name in attributes.get("class", "").lower().split())
    for name, value in attributes.items():
        tokens.update((f"[{name}]", f"[{name}={value.lower()}]"))
    return tokens


def look_of(tag: str, attributes: Mapping[str, str], from_sheet: list[Declarations], outer: Look) -> Look:
    """How an element is shown, from its tag, its attributes, the style sheet and the element around it."""
    if not (from_sheet or _STYLING.intersection(attributes) or tag in _STRIKING_TAGS or tag == "sup"):
        return outer
    style: Declarations = {}
    for attribute, name in (
        ("color", "color"),
        ("bgcolor", "background"),
        ("background", "background-image"),
    ):
        if attribute in attributes:
            style[name] = attributes[attribute].lower()
    if "hidden" in attributes:
        style["display"] = "none"
    style |= _cascade([*from_sheet, _declarations(_COMMENT.sub("", attributes.get("style", "").lower()))])
    decoration = style.get("text-decoration", "") + style.get("text-decoration-line", "")
    is_invisible = outer.is_invisible
    if "visibility" in style:
        is_invisible = style["visibility"] != "visible"
    is_tiny = outer.is_tiny
    size = _SIZE.search(style.get("font-size") or style.get("font", ""))
    if size:
        is_relative = size[0].endswith(("em", "%")) and not size[0].endswith("rem")
        is_tiny = bool(_TINY.fullmatch(size[0])) or (is_tiny and is_relative)
    background = style.get("background-image") or style.get("background-color") or style.get("background", "")
    return Look(
        is_gone=outer.is_gone or _is_gone(style),
        is_struck=outer.is_struck or tag in _STRIKING_TAGS or "line-through" in decoration,
        is_raised=outer.is_raised or tag == "sup" or style.get("vertical-align") == "super",
        is_invisible=is_invisible,
        is_tiny=is_tiny,
        color=_color(style.get("color", "inherit"), outer.color),
        background=_color(background, outer.background) or outer.background,
    )


def _declarations(css: str) -> Declarations:
    return {name: value.strip() for name, value in _PROPERTIES.findall(css)}


def _cascade(all_declarations: list[Declarations]) -> Declarations:
    """The value that wins for each property: the last, unless an earlier one is marked as important."""
    usual: Declarations = {}
    important: Declarations = {}
    for declarations in all_declarations:
        for name, marked in declarations.items():
            value, is_important, _ = marked.partition("!")
            (important if is_important else usual)[name] = value.strip()
    return usual | important


def _is_gone(style: Declarations) -> bool:
    if style.get("display") == "none" or style.get("mso-hide") == "all":
        return True
    if _ZERO.fullmatch(style.get("opacity", "")):
        return True
    if any(_FAR_AWAY.match(style.get(name, "")) for name in ("text-indent", "left", "top")):
        return True
    sizes = [style.get(name, "") for name in ("height", "max-height", "width", "max-width")]
    return style.get("overflow") == "hidden" and any(map(_TINY.fullmatch, sizes))


def _color(value: str, inherited: str) -> str:
    """A color in one spelling, or "" for a transparent one."""
    value = value.replace(" ", "")
    if value in ("inherit", "none"):
        return inherited
    if value == "transparent" or re.fullmatch(r"rgba\(.*,0\)", value):
        return ""
    channels = re.fullmatch(r"rgb\((\d{1,3}),(\d{1,3}),(\d{1,3})\)", value)
    if channels:
        return "#" + "".join(f"{int(channel):02x}" for channel in channels.groups())
    if re.fullmatch("#[0-9a-f]{3}", value):
        return "#" + "".join(digit * 2 for digit in value[1:])
    return _COLORS.get(value, value)
