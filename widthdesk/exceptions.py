"""The errors that a caller can expect."""

from collections.abc import Mapping


class BadValue(ValueError):
    """A value that can't be used. The message names it and the remedy."""


class BadInput(ValueError):
    """Everything that is wrong with an input, as messages by field."""

    def __init__(self, errors: Mapping[str, list[str]]) -> None:
        self.errors = dict(errors)
        lines = []
        for field, texts in errors.items():
            lines += [f"{field}: {text}" for text in texts]
        super().__init__("\n".join(lines))

    def __reduce__(self) -> tuple[type, tuple[dict[str, list[str]]]]:
        # By default, unpickling would pass the joined message to `__init__`.
        return type(self), (self.errors,)

    @property
    def messages(self) -> list[str]:
        """Every message, without its field."""
        return [text for texts in self.errors.values() for text in texts]


class NoCircular(Exception):
    """No circular on file covers the moment."""

    code = "no_circular"
