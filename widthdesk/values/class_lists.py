"""Catches a sentence, such as “all except SPX”, that was typed in place of a list of classes."""

from collections.abc import Container, Sequence

_SENTENCE_WORDS = frozenset(
    "APART BESIDES BUT CLASSES EVERY EXCEPT EXCL EXCLUDE EXCLUDED MINUS NOT OPTIONS OTHER OTHERS SYMBOLS "
    "THAN WITHOUT".split()
)
ALL_EXCEPT = "For all classes but some, choose all classes and name the others as exceptions."


def why_not_classes(symbols: Sequence[str], directory: Container[str]) -> str:
    """The error message for a list that holds words in place of classes, or else an empty string."""
    for symbol in symbols:
        if symbol in _SENTENCE_WORDS and symbol not in directory:
            return (
                f"“{symbol.lower()}” is a word, not a class: every symbol in this list counts. {ALL_EXCEPT}"
            )
    if list(symbols) == ["ALL"] and "ALL" not in directory:
        return (
            "Is “all” every class, or the symbol ALL? Choose all classes, or add ALL to the directory first."
        )
    return ""
