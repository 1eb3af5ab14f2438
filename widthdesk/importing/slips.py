"""Forgives slips of the pen that can't change a figure, a class, a date, a phase or a negation."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise, product

from widthdesk.importing.grammar import MONTH, VOCABULARY, one_line
from widthdesk.importing.names import has_ruling_word

# Words that a sentence can gain or lose, and mean the same. The likeliest come first.
_SMALL_WORDS = "to the in for of on have has will be is are with as by that been they a an"
# Other words that are put back if dropped. “Relief” or “list” would add a meaning.
_FILLERS = "issues listed markets where trading below"
# The only words that a misspelling is ever taken for.
_PLAIN_WORDS = """
    accordance added additional alert applicable authority available below bid/ask certain changes circulars
    classes complete contact current department details differentials directed distributed effective
    established exchanges expanded expiration explanation extended following granted include indicated
    information issues listed maintain makers markets maximum modified notices options pages parameters
    participants particular period please previously priority provided provisions pursuant quarterly questions
    quotes refers regarding regulatory relief requests requirements revised services spreads subject symbols
    through trading updated valid where widths
"""
# A word that ends in “s” stands for its singular too.
_SPELLINGS = [form for word in _PLAIN_WORDS.split() for form in (re.sub("(?<=ss)es$|s$", "", word), word)]
# These are one letter from a plain word, but no slip.
_REAL_WORDS = {"with", "were", "though", "thorough", "contract", "marker", "markers", "compete"}
# Changing a letter of a shorter word too often makes another word: “listed” and “lifted”.
_LONG_WORD = 8
_LONGEST_PASSAGE = 400
_MOST_SLIPS = 30

_ENDING = re.compile(r"(?<!\w)([A-Za-z]{3,}+)\s?[\[(]\s?(e?s)\s?[\])]")
_BRACKETED = re.compile(r"\[\s?([A-Za-z/ ]{1,40}?)\s?\](?!\()")
_DOUBLED = re.compile(r"(?<!\S)((?:[A-Za-z/-]++ ){0,2}?[A-Za-z/-]++)\s(?i:\1)(?![\w/-])")
_WORD = re.compile(r"(?<![\w@./-])[A-Za-z/]{4,20}+(?![\w@]|\.\w)")
# The rest of a company's name, up to its symbol.
_REST_OF_NAME = re.compile(r"(?:[.,]? [A-Z&][\w.&'-]*+){0,6}\.? ?\([A-Z]")
_COUNTING = re.compile(r"(?i)\b(?:not?|never|double|triple|twice|times|two|three|four|five|ten|twenty)\b")
_DENIES = re.compile(r"(?i)\b(?:not|never|except|excluding|only|puts|calls)\b")
_FIGURE_OR_DATE = re.compile(rf"(?i)[$\d]|^(?:{MONTH}|\w+days?\b|double|triple|twice|half)")


def _stem(word: str) -> str:
    return re.sub(r"(?:e[sdr]?|s|y)$", "", word)


_STEMS = set(map(_stem, _SPELLINGS))


def mend(text: str, remark: Callable[[str], None]) -> str:
    """The text with bracketed, doubled and misspelt words put right. Every line keeps its number."""
    remarks: list[str] = []

    def mended(slip: re.Match[str], right: str) -> str:
        if right == slip[0] or len(remarks) >= _MOST_SLIPS:
            return slip[0]
        # “Class(es)” is no slip.
        if not slip[0].endswith(")"):
            remarks.append(slip_remark(slip[0], right))
        return right + "\n" * (slip[0].count("\n") - right.count("\n"))

    text = _ENDING.sub(lambda slip: mended(slip, slip[1] + slip[2]), text)
    text = _BRACKETED.sub(lambda slip: mended(slip, _unbracketed(slip)), text)
    text = _WORD.sub(lambda slip: mended(slip, _respelled(slip)), text)
    text = _DOUBLED.sub(lambda slip: mended(slip, slip[1] if _is_doubled(slip) else slip[0]), text)
    for each in remarks:
        remark(each)
    return text


def slip_remark(written: str, right: str) -> str:
    return f"“{one_line(written)}” was taken for a slip, and read as “{one_line(right)}”."


def _unbracketed(slip: re.Match[str]) -> str:
    """The words without their brackets, unless it matters whether the brackets strike them out."""
    words = slip[1]
    is_plain = words.islower() or words.lower() in _SPELLINGS
    return words if is_plain and not (has_ruling_word(words) or _COUNTING.search(words)) else slip[0]


def _is_doubled(slip: re.Match[str]) -> bool:
    """Whether words that come twice are a slip. With capitals they may be a name, or start the next line."""
    again = slip[0][len(slip[1]) :]
    if _COUNTING.search(again) or _DENIES.search(again) or again.isupper():
        return False
    return again.islower() or (again == f" {slip[1]}" and not _is_in_name(slip))


def _is_in_name(word: re.Match[str]) -> bool:
    return bool(_REST_OF_NAME.match(word.string, word.end()))


def _respelled(word: re.Match[str]) -> str:
    right = _meant(word[0].lower())
    if right == word[0].lower():
        return word[0]
    if word[0].islower():
        return right
    if len(right) <= _LONG_WORD and _is_in_name(word):
        return word[0]
    if word[0].isupper():
        # A short one may be a symbol.
        return right.upper() if len(word[0]) > 6 else word[0]
    return right.title()


@lru_cache(maxsize=10_000)
def _meant(word: str) -> str:
    """The plain word that this is a misspelling of, or else itself. Another form of a word is none."""
    if word in _REAL_WORDS or _stem(word) in _STEMS:
        return word
    return respell(word, _SPELLINGS)


def respell(word: str, known: Sequence[str]) -> str:
    """The first of the known words that a word is a misspelling of, or else the word itself."""
    if word in known:
        return word
    return next((right for right in known if len(right) > 4 and _is_misspelling(word, right)), word)


def _is_misspelling(word: str, right: str) -> bool:
    """Whether a word has one letter too many or too few, or two swapped, or in a long word one wrong."""
    if word[0] != right[0]:
        return False
    place = next((at for at, pair in enumerate(zip(word, right, strict=False)) if len(set(pair)) > 1), None)
    if place is None:
        return abs(len(word) - len(right)) == 1
    rest, right_rest = word[place:], right[place:]
    if rest[1:] == right_rest or rest == right_rest[1:] or rest[1::-1] + rest[2:] == right_rest:
        return True
    return len(right) >= _LONG_WORD and rest[1:] == right_rest[1:]


def rewordings(passage: str) -> Iterator[tuple[int, str]]:
    """The passage with a small word taken out or a plain one put in, in each way, with the place of that.

    None is next to a figure or a date, where “to”, “by” or “on” decides what it means. A passage that is
    long, or that has a word which no phrase has, is past mending.
    """
    lower_case = re.findall(r"(?<!\S)[a-z]{2,}+(?![@.]\w)", passage)
    is_known = set(map(_stem, lower_case)) <= set(map(_stem, VOCABULARY))
    if len(passage) > _LONGEST_PASSAGE or not is_known or _DENIES.search(passage):
        return
    gaps = []
    # Between two capitals a word could split a name, so those gaps are tried last.
    in_prose: list[int] = []
    in_names: list[int] = []
    for before, after in pairwise(re.finditer(r"\S+", passage)):
        if not (_FIGURE_OR_DATE.search(before[0]) or _FIGURE_OR_DATE.search(after[0])):
            gaps.append(after.start())
            is_in_name = before[0][0].isupper() and after[0][0].isupper()
            (in_names if is_in_name else in_prose).append(after.start())
    for likeliest in (in_prose, in_names):
        for word, gap in product(f"{_SMALL_WORDS} {_FILLERS}".split(), likeliest):
            yield gap, f"{passage[:gap]}{word} {passage[gap:]}"
    for gap, next_gap in pairwise(gaps):
        if passage[gap:next_gap].removesuffix(" ") in _SMALL_WORDS.split():
            yield gap, passage[:gap] + passage[next_gap:]
