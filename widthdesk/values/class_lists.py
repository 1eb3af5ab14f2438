"""Words that turn a list of classes into a sentence, and would pass for symbols."""

from collections.abc import Container, Sequence

_WORDS = frozenset(
    "APART BESIDES BUT CLASSES EVERY EXCEPT EXCL EXCLUDE EXCLUDED MINUS NOT OPTIONS OTHER OTHERS SYMBOLS "
    "THAN WITHOUT".split()
)
ALL_EXCEPT = "For all classes but some, choose all classes and name the others as exceptions."


def why_not_classes(symbols: Sequence[str], directory: Container[str]) -> str:
    """Why a list such as “all except SPX” can't mean what it would be read as, or an empty string."""
    if word := next((each for each in symbols if each in _WORDS and each not in directory), None):
        return f"“{word.lower()}” is a word, not a class: every symbol in this list counts. {ALL_EXCEPT}"
    if list(symbols) == ["ALL"] and "ALL" not in directory:
        return (
            "Is “all” every class, or the symbol ALL? Choose all classes, or add ALL to the directory first."
        )
    return ""
