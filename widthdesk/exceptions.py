"""The errors that a caller can expect."""

from collections.abc import Mapping


class BadValue(ValueError):
    """A value that can't be used. The message names it and the remedy."""


class BadInput(ValueError):
    """Everything that is wrong with an input, as messages by field."""

    def __init__(self, errors: Mapping[str, list[str]]) -> None:
        self.errors = dict(errors)
        super().__init__("\n".join(f"{field}: {text}" for field, texts in errors.items() for text in texts))

    def __reduce__(self) -> tuple[type, tuple[dict[str, list[str]]]]:
        return type(self), (self.errors,)

    @property
    def messages(self) -> list[str]:
        return [text for texts in self.errors.values() for text in texts]


class NoCircular(Exception):
    """No circular on file covers the moment."""

    code = "no_circular"
