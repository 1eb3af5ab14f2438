"""The optional parts of `widthdesk-client`, and the error for a call that needs one that is not installed."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from importlib.util import find_spec
from typing import NamedTuple


class Extra(NamedTuple):
    purpose: str
    modules: tuple[str, ...]


EXTRAS = {
    "files": Extra(
        purpose="Reading quotes and table files",
        modules=("charset_normalizer", "fastexcel", "polars", "rich", "xlrd", "xlsxwriter"),
    ),
    "pdf": Extra(purpose="Reading or printing a PDF", modules=("pdfplumber", "reportlab")),
}


@cache
def require_extra(name: str) -> None:
    """Raises ModuleNotFoundError, with the remedy, unless all of an extra is installed."""
    missing = [module for module in EXTRAS[name].modules if find_spec(module) is None]
    if missing:
        raise _not_installed(name, missing)


@contextmanager
def naming_extra(name: str) -> Iterator[None]:
    """Adds the remedy to the failed import of a part of an extra that only some Pythons need."""
    try:
        yield
    except ImportError as error:
        raise _not_installed(name, [error.name or str(error)]) from error


def _not_installed(name: str, missing: list[str]) -> ModuleNotFoundError:
    # The project is on no package index, where anyone could take its name. So each remedy has a source.
    return ModuleNotFoundError(
        f"{EXTRAS[name].purpose} needs the extra '{name}' (missing: {', '.join(missing)}). "
        f'In a clone of widthdesk, run: pip install "./client[{name}]". '
        f'Or, with its git URL: pip install "widthdesk-client[{name}] @ git+URL#subdirectory=client".',
        name=missing[0],
    )
