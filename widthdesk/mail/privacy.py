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
    r"|you(?: are|'re|’re| have)? receiv(?:ed|ing) this|(?:view|read|open) .{0,30}(?:browser|as a web ?page)"
    r"|^sent from my |^get outlook for |originated (?:from )?outside|^\W*external (?:e-?mail|sender)"
    r"|do not click (?:on )?(?:any )?links|n[o'’]t often get e-?mail from|learn why this is important"
)
_LONGEST_FOOTER = 400
# A day, or a word in capitals that may be a class's symbol.
_PARTICULAR = re.compile(
    r"\d[/-]\d|\b[A-Z][a-z]{2,8}\.? \d|\b(?!(?:HTML|LLC|NYSE|MIAX|BOX|CBOE|NOTE|NOT|DO|EMAIL)\b)[A-Z]{2,5}\b"
)
_PERSONAL_PATH = re.compile(r"(?i)unsub|opt.?out|pref|profile|track|click|leave|/[a-z]/")


def without_personal_parts(text: str) -> str:
    """The text without addresses, links that could identify a reader, and a mailing list's own sentences."""
    text = _LINK_AFTER_WORDS.sub("", _ANNOTATION.sub("", text))
    text = _LINK.sub(_public_link, text)
    if "@" in text:
        text = ADDRESS.sub(WITHHELD, text)
    lines = []
    for line in text.split("\n"):
        if not _PERSONAL.search(line):
            lines.append(line)
            continue
        sentences = [each for each in re.split(r"(?<=[.!]) +", line) if not _is_personal(each)]
        if sentences:
            lines.append(" ".join(sentences))
    return re.sub(r"\n{3,}", "\n\n", "\n".join(lines)).strip("\n")


def _is_personal(sentence: str) -> bool:
    """Whether a sentence is about the mail itself, and has nothing that could belong to the notice."""
    if len(sentence) > _LONGEST_FOOTER or not _PERSONAL.search(sentence):
        return False
    return not (_PARTICULAR.search(sentence) or may_state_relief(sentence))


def _public_link(link: re.Match[str]) -> str:
    """A link without its query, and without its path unless that is made of plain words."""
    path = re.split("[?#]", link[3] or "")[0]
    if _PERSONAL_PATH.search(link[2] + path) or not _PLAIN_PATH.fullmatch(path):
        path = "/"
    return link[1] + link[2] + path
