"""Exact width limits and price bands for listed options, with no database and no Django.

    book = widthdesk.bundled()
    book.width("KYAK", "1.50", phase="opening", at="2013-02-01").max_width

The names here are the public API. docs/library.md shows them in use.
"""

from widthdesk.answers import Answer, Apr, Oepw, Width
from widthdesk.book import Book, bundled, connect, load
from widthdesk.exceptions import BadInput, NoCircular
from widthdesk.following import Follower, follow

__all__ = [
    "Answer",
    "Apr",
    "BadInput",
    "Book",
    "Follower",
    "NoCircular",
    "Oepw",
    "Width",
    "bundled",
    "connect",
    "follow",
    "load",
]
