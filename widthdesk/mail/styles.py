"""Just enough CSS to tell whether text is hidden or struck out."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

Declarations = dict[str, str]

_PROPERTIES = re.compile(
    r"(?<![\w-])(display|visibility|opacity|font-size|color|background(?:-color|-image)?|(?:max-)?(?:height|width)"
    r"|overflow|text-decoration(?:-line)?|text-indent|left|top|mso-hide)\s*+:\s*+([^;!]*+)"
)
_STYLE_SHEET = re.compile(r"<style\b[^<>]*+>(.*?)(?:</style|\Z)", re.DOTALL)
_COMMENT = re.compile(r"/\*.*?(?:\*/|\Z)", re.DOTALL)
# Rules for print, for phones and for dark screens don't say what a desk's screen shows.
_OTHER_MEDIA = re.compile(r"@media[^{}@]{0,200}?(?:print|max-|dark)[^{}@]*+\{(?:[^{}@]*+\{[^{}]*+\})*+")
_SIMPLE_SELECTOR = re.compile(r"[a-z0-9]*+(?:[.#][\w-]++)?")
_ZERO = re.compile(r"0*\.?0+[a-z%]*")
_TINY = re.compile(r"(?:0*\.?0+[a-z%]*|[01](?:\.\d+)?p[xt])")
_FAR_AWAY = re.compile(r"-\d{3,}")
_COLORS = {"white": "#ffffff", "black": "#000000", "windowtext": "#000000"}
_STRIKING_TAGS = {"s", "strike", "del"}


@dataclass(frozen=True)
class Look:
    """How an element's text is shown. Its children start from it."""

    is_gone: bool = False
    is_struck: bool = False
    is_invisible: bool = False
    is_tiny: bool = False
    color: str = "#000000"
    background: str = "#ffffff"

    @property
    def is_hidden(self) -> bool:
        return self.is_gone or self.is_invisible or self.is_tiny or self.color in (self.background, "")


class StyleSheet:
    """A page's rules. One for an element within another, such as `.old td`, is kept with that other."""

    def __init__(self, html: str) -> None:
        self.rules: dict[str, Declarations] = {}
        self.inner_rules: dict[tuple[str, str], Declarations] = {}
        css = _OTHER_MEDIA.sub("", _COMMENT.sub("", " ".join(_STYLE_SHEET.findall(html.lower()))))
        for rule in css.replace("<!--", "").split("}"):
            before, _, body = rule.rpartition("{")
            declarations = _declarations(body)
            if declarations:
                for selector in re.split("[{;]", before)[-1].split(","):
                    self._add(selector, declarations)

    def _add(self, selector: str, declarations: Declarations) -> None:
        steps = selector.replace(">", " ").split()
        if not steps or not all(map(_SIMPLE_SELECTOR.fullmatch, steps)):
            return
        if len(steps) == 1:
            self.rules.setdefault(steps[0], {}).update(declarations)
        else:
            self.inner_rules.setdefault((steps[-2], steps[-1]), {}).update(declarations)

    def declarations(self, selectors: list[str], around: frozenset[str]) -> Declarations:
        """What the rules say of an element, given its own selectors and those of the elements around it."""
        found: Declarations = {}
        for selector in selectors:
            found |= self.rules.get(selector, {})
            for outer in sorted(around):
                found |= self.inner_rules.get((outer, selector), {})
        return found


def selectors_of(tag: str, attributes: Mapping[str, str]) -> list[str]:
    """The simple selectors that match an element, the weakest first."""
    names = [f".{name}" for name in attributes.get("class", "").lower().split()[:20]]
    if "id" in attributes:
        names.append(f"#{attributes['id'].lower()}")
    return [tag, *names, *(tag + name for name in names)]


def look_of(tag: str, attributes: Mapping[str, str], from_sheet: Declarations, outer: Look) -> Look:
    """How an element is shown, from its tag, its attributes, the style sheet and the element around it."""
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
    if tag in _STRIKING_TAGS:
        style["text-decoration"] = "line-through"
    style |= from_sheet | _declarations(attributes.get("style", "").lower())
    if not style:
        return outer
    decoration = style.get("text-decoration", "") + style.get("text-decoration-line", "")
    is_invisible = outer.is_invisible
    if "visibility" in style:
        is_invisible = style["visibility"] != "visible"
    is_tiny = outer.is_tiny
    if "font-size" in style:
        is_tiny = bool(_TINY.fullmatch(style["font-size"]))
    background = style.get("background-image") or style.get("background-color") or style.get("background", "")
    return Look(
        is_gone=outer.is_gone or _is_gone(style),
        is_struck=outer.is_struck or "line-through" in decoration,
        is_invisible=is_invisible,
        is_tiny=is_tiny,
        color=_color(style.get("color", "inherit"), outer.color),
        background=_color(background, outer.background) or outer.background,
    )


def _declarations(css: str) -> Declarations:
    return {name: value.strip() for name, value in _PROPERTIES.findall(css)}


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
