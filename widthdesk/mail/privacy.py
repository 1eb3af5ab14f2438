"""Takes out of a mail's text what tells who got it, since a draft's source can become public."""

import re

from widthdesk.mail.width_words import may_state_relief

ADDRESS = re.compile(r"(?<![\w.+=%-])[\w.+=%'-]{1,200}+@[\w-]{1,63}+(?:\.[\w-]{1,63}+)+")
# Still an address, so that a sentence on whom to contact reads as before.
WITHHELD = "address@withheld.invalid"

# What a mail program adds to the plain text for a link or a picture.
_ANNOTATION = re.compile(r" ?(?:<(?:mailto|tel):[^<>\s]*+>|\[(?:cid:|image: |mailto:)[^\[\]\n]*+\])")
_LINK_AFTER_WORDS = re.compile(r"(?<=[\w.)]) ?<https?://[^<>\s]*+>")
_LINK = re.compile(r"(?i)\b(https?://|www\.)(?:[^\s/@<>]{1,200}+@)?([\w.-]++)([^\s<>\"]*[^\s<>\".,;:)\]])?")
_PLAIN_PATH = re.compile(r"(?:[/_.-]++(?:[A-Z]?[a-z]{1,20}+|[A-Z]{1,8}+|\d{1,4}+)?(?![^/_.-]))*+")
_PERSONAL = re.compile(
    r"(?i)unsubscribe|opt[ -]out of (?:these|future|all)|(?:e-?mail|message|alert) was sent to\b"
    r"|(?:manage|update|change) (?:your )?(?:e-?mail |subscription )?(?:preferences|subscriptions?|profile)"
    r"|you(?: are|'re|’re| have)? receiv(?:ed|ing) this|(?:view|read|open) .{0,30}(?:browser|web ?page)"
    r"|^sent from my |^get outlook for |originated (?:from )?outside|^\W*external (?:e-?mail|sender)"
    r"|do not click (?:on )?(?:any )?links"
)
_LONGEST_FOOTER = 400


def without_personal_parts(text: str) -> str:
    """The text without addresses, links that could identify a reader, and a mailing list's own lines."""
    text = _LINK_AFTER_WORDS.sub("", _ANNOTATION.sub("", text))
    text = _LINK.sub(_public_link, text)
    if "@" in text:
        text = ADDRESS.sub(WITHHELD, text)
    text = "\n".join(line for line in text.split("\n") if not _is_personal(line))
    return re.sub(r"\n{3,}", "\n\n", text).strip("\n")


def _is_personal(line: str) -> bool:
    return len(line) <= _LONGEST_FOOTER and bool(_PERSONAL.search(line)) and not may_state_relief(line)


def _public_link(link: re.Match[str]) -> str:
    """A link without its query, and without its path unless that is made of plain words."""
    path = re.split("[?#]", link[3] or "")[0]
    return link[1] + link[2] + (path if _PLAIN_PATH.fullmatch(path) else "/")
