"""Decides whether a text may bear on a width, an APR or an OEPW on an exchange on file. In doubt, it may."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from widthdesk.exceptions import BadInput
from widthdesk.mail.attachments import file_words
from widthdesk.mail.markets import markets_named
from widthdesk.mail.read import Attachment, Mail
from widthdesk.mail.width_words import hint, other_market, other_topic, plain, sure_sign
from widthdesk.values.dates import MONTHS
from widthdesk.values.text import listed, some_of

NOT_ON_FILE = "names no exchange on file"
_LONGEST_TITLE = 300
_LONGEST_SIGN = 80
_POINTER = re.compile(
    r"https?://|www\.|\b(?:attached|attachment|click|here|link|posted|published|website|portal)\b"
)
# A title with only these words, names in capitals and numbers doesn't tell what it is about.
_EMPTY_WORDS = {
    *MONTHS,
    *"a an and the of for to in on from is has have been no new now see please important urgent".split(),
    *"notice notices circular circulars alert alerts bulletin update updates updated change changes".split(),
    *"regulatory regulation information trading trader member members participants options option".split(),
    *"exchange exchanges market markets maker makers group llc inc effective through quarterly".split(),
    *"available posted published issued attached certain various symbol symbols class classes list".split(),
    *"monday tuesday wednesday thursday friday today tomorrow".split(),
}


@dataclass(frozen=True)
class Verdict:
    may_bear: bool
    # In plain words, for the log.
    reason: str
    # The codes of the exchanges on file that a text which may bear on a width names.
    exchanges: tuple[str, ...] = ()
    # What else a text that says nothing of widths is about, if it tells.
    topic: str = ""


def sort_text(text: str, on_file: Mapping[str, str], cover: str = "") -> Verdict:
    """Sorts a text whose first line is its title. `on_file` has each exchange's name, by its code.

    `cover` is the text of the mail that it came with, which counts where this one names no exchange.
    """
    words = plain(text)
    sign = sure_sign(words)
    if sign:
        return _by_exchange(f"It speaks of widths ({_quoted(sign)})", text, on_file, cover)
    topic = _about_something_else(text, words)
    sign = hint(words, topic)
    if sign:
        return _by_exchange(f"It may be about widths ({_quoted(sign)})", text, on_file, cover)
    if topic:
        return Verdict(False, f"It is about {topic}, and says nothing of quote widths.", topic=topic)
    return Verdict(False, "It says nothing of quote widths.")


def sort_body(mail: Mail, on_file: Mapping[str, str]) -> Verdict:
    """Sorts the text of a mail or a page, with what was left out of it."""
    text = _whole_text(mail)
    verdict = sort_text(text, on_file)
    if verdict.may_bear or verdict.topic:
        return verdict
    if mail.is_damaged:
        return _by_exchange("It is damaged, so what it says is not known", text, on_file)
    if not (mail.attachments or mail.enclosed) and _only_points(mail, on_file):
        return _by_exchange("What it has to say may be behind a link or in a picture", text, on_file)
    return verdict


def sort_attachment(attachment: Attachment, mail: Mail, on_file: Mapping[str, str]) -> Verdict:
    """Sorts a file by its own words and by the mail that it came with. One with no mail takes `Mail()`."""
    cover = _whole_text(mail)
    name = re.sub(r"[_.-]", " ", attachment.name)
    try:
        text = f"{file_words(attachment.content).lstrip()}\n{name}"
    except BadInput as error:
        verdict = sort_text(f"{mail.subject} {name}\n{cover}", on_file)
        if verdict.topic:
            return verdict
        why = error.messages[0].partition(". ")[0].rstrip(".")
        return _by_exchange(f"It can't be read ({why[0].lower()}{why[1:]})", cover, on_file)
    verdict = sort_text(text, on_file, cover)
    if not (verdict.may_bear or verdict.topic) and sort_text(cover, on_file).may_bear:
        return _by_exchange("It came with a mail about widths", text, on_file, cover)
    return verdict


def _whole_text(mail: Mail) -> str:
    return f"{mail.subject}\n{mail.text}\n{mail.left_out}".lstrip()


def _about_something_else(text: str, words: str) -> str:
    """The topic that a text's title names, or the other kind of market that it is for, or ""."""
    title = plain(text[:_LONGEST_TITLE].partition("\n")[0])
    return other_market(title) or other_market(words) or other_topic(title)


def _only_points(mail: Mail, on_file: Mapping[str, str]) -> bool:
    """Whether a mail names no topic, and sends its reader elsewhere."""
    names = set(plain(" ".join([*on_file, *on_file.values()])).split())
    title = re.findall(
        r"\b[A-Za-z][a-z]+\b", mail.subject.title() if mail.subject.isupper() else mail.subject
    )
    if {word.lower() for word in title} - _EMPTY_WORDS - names:
        return False
    words = plain(mail.source)
    return not other_topic(words) and (mail.has_pictures or mail.has_links or bool(_POINTER.search(words)))


def _by_exchange(why: str, text: str, on_file: Mapping[str, str], cover: str = "") -> Verdict:
    """A text that may be about widths is passed over only if it names markets, and none is on file."""
    named = markets_named(text, on_file)
    if cover and not (named.codes or named.others):
        named = markets_named(cover, on_file)
    if named.codes:
        return Verdict(True, f"{why}, and names {listed(named.codes)}.", named.codes)
    if named.others:
        return Verdict(False, f"{why}, but {NOT_ON_FILE}, only {some_of(list(named.others))}.")
    return Verdict(True, f"{why}, and names no exchange.")


def _quoted(sign: str) -> str:
    if len(sign) > _LONGEST_SIGN:
        sign = f"{sign[: _LONGEST_SIGN // 2]}…{sign[-_LONGEST_SIGN // 2 :]}"
    return f"“{sign}”"
