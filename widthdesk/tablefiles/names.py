"""Recognising kinds of column by their headings."""

import unicodedata
from collections.abc import Iterable, Mapping


def plain(heading: str) -> str:
    """A heading in its one spelling: `[Best_Bid] ` and `best bid` are the same heading."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", heading).casefold()))


class Names:
    """A table of names: each kind of column with its headings, the most specific one first."""

    def __init__(self, headings: Mapping[str, Iterable[str]]) -> None:
        self._known: dict[str, tuple[str, int]] = {}
        for kind, spellings in headings.items():
            for rank, heading in enumerate(spellings):
                self._known[plain(heading)] = kind, rank

    def kind_of(self, heading: str) -> str | None:
        known = self._known.get(plain(heading))
        return known[0] if known else None

    def columns(self, header: Iterable[str]) -> dict[str, list[int]]:
        """For each kind present, the columns with its most specific heading: several only on a tie."""
        ranked: dict[str, dict[int, list[int]]] = {}
        for index, heading in enumerate(header):
            known = self._known.get(plain(heading))
            if known:
                kind, rank = known
                ranked.setdefault(kind, {}).setdefault(rank, []).append(index)
        return {kind: by_rank[min(by_rank)] for kind, by_rank in ranked.items()}

    def rank_of(self, heading: str) -> int:
        """A heading's rank among those of its kind. The lower, the more specific."""
        _, rank = self._known.get(plain(heading), ("", 0))
        return rank
