"""Whether a circular fits into its chain."""

from collections.abc import Iterator

from widthdesk.documents.parts import CHAIN_NAMES, NOTICES, Document
from widthdesk.values.dates import long_date
from widthdesk.values.text import classes_in_words

# One exchange's circulars and notices, by number.
Published = dict[str, Document]
Mistake = tuple[str, str]


def ancestors(document: Document, published: Published) -> list[Document]:
    """The circulars on file that it replaces, directly or not; nearest first."""
    found: Published = {}
    earlier = published.get(document.replaces)
    while earlier and earlier.number not in found:
        found[earlier.number] = earlier
        earlier = published.get(earlier.replaces)
    return list(found.values())


def chain_mistakes(document: Document, published: Published) -> Iterator[Mistake]:
    """Why a circular doesn't fit its chain, each as a field and a message.

    An earlier version of the same number is left out of account.
    """
    others = {number: each for number, each in published.items() if number != document.number}
    earlier = published.get(document.number)
    if earlier and earlier.chain != document.chain:
        yield (
            "number",
            f"{document.number} is in the chain “{CHAIN_NAMES[earlier.chain]}”. Give another number.",
        )
        return
    link_mistakes = list(_link_mistakes(document, others))
    if link_mistakes:
        yield from link_mistakes
    elif document.tables:
        moved = not earlier or earlier.effective != document.effective
        yield from _date_mistakes(document, _of_its_kind(document, others), moved)


def _of_its_kind(document: Document, published: Published) -> Published:
    """The other circulars of its chain and its kind: standing, or for listed days."""
    return {
        number: each
        for number, each in published.items()
        if (each.chain, each.is_standing) == (document.chain, document.is_standing)
        and number != document.number
    }


def _link_mistakes(document: Document, others: Published) -> Iterator[Mistake]:
    """Mistakes in which circular replaces which."""
    replaced = others.get(document.replaces)
    if replaced and replaced.chain != document.chain:
        yield (
            "replaces",
            f"{replaced.number} is in the chain “{CHAIN_NAMES[replaced.chain]}”. Name one of this chain.",
        )
    elif replaced and replaced.is_standing != document.is_standing:
        yield "replaces", _two_kinds(replaced, document)
    for other in others.values():
        if document.replaces and other.replaces == document.replaces:
            yield (
                "replaces",
                f"{other.number} already replaces {document.replaces}, and two circulars "
                "can't replace the same "
                f"one. Replace the last of the chain or, to go before {other.number}, correct "
                "that one first.",
            )
        if other.replaces == document.number and other.chain != document.chain:
            yield (
                "number",
                f"{other.number}, of the other chain, replaces {document.number}. Give another number.",
            )
        elif other.replaces == document.number and other.is_standing != document.is_standing:
            yield "days", _two_kinds(document, other)
    if any(each.replaces == document.number for each in ancestors(document, others)):
        yield "replaces", f"{document.replaces} comes after {document.number}. Name the circular before it."


def _two_kinds(older: Document, newer: Document) -> str:
    listed, standing = (newer, older) if newer.days else (older, newer)
    return (
        f"{newer.number} can't replace {older.number}: {listed.number} holds only on listed days, and "
        f"{standing.number} is a standing circular. Each can replace only another of its kind."
    )


def _date_mistakes(document: Document, chain: Published, moved: bool) -> Iterator[Mistake]:
    """Dates that are out of order with the chain. `moved` is whether the effective date is a new one."""
    before = ancestors(document, chain)
    after = [
        each for each in chain.values() if document in ancestors(each, chain | {document.number: document})
    ]
    with_earlier = [(each, document) for each in before]
    with_later = [(document, each) for each in after]
    for older, newer in with_earlier[:1] + with_later[:1]:
        # One that was entered after it took effect may bear the day of its entry.
        if newer.issued < min(older.issued, older.effective):
            yield (
                "issued",
                f"{newer.number} replaces {older.number}, so it can't be issued first. "
                f"{_issued(older, newer)}",
            )
    for older, newer in with_earlier + with_later:
        # A circular that is not yet in force can be overtaken altogether; none can be entered as overtaken.
        may_be_overtaken = not moved if older is document else older.effective >= newer.issued
        if newer.effective <= older.effective and not may_be_overtaken:
            yield "effective", _out_of_order(older, newer)
            return
    related = {each.number for each in (*before, *after)}
    for other in chain.values():
        # Circulars for listed days can hold side by side, and one that has ended needs no replacing.
        if other.number in related or document.days or _apart(document, other):
            continue
        clash = _clash(document, other, chain, before, after)
        if clash:
            yield clash
            return


def _clash(
    document: Document, other: Document, chain: Published, before: list[Document], after: list[Document]
) -> Mistake | None:
    """Why a circular can't stand in a chain beside another, which it isn't linked to."""
    if other.effective == document.effective:
        return "effective", f"{other.number} takes effect on the same day. Replace it, or give another day."
    if other.effective < document.effective:
        if not document.replaces:
            message = "This is required, since there is an earlier circular. Name the one that it replaces."
            return "replaces", message
        if before and other.effective > before[0].effective:
            return "effective", _out_of_order(document, other)
        return None
    if after and other.effective < after[0].effective:
        return "effective", _out_of_order(other, document)
    if _started_before(other.replaces, document, chain):
        message = (
            f"On that day {other.replaces} holds, and {other.number} replaces it directly. "
            "Give another day, or correct that link first."
        )
        return "effective", message
    return None


def _apart(one: Document, other: Document) -> bool:
    """Whether either circular ends before the other takes effect."""
    return any(a.through and a.through < b.effective for a, b in [(one, other), (other, one)])


def _started_before(number: str, document: Document, chain: Published) -> bool:
    return number in chain and chain[number].effective < document.effective


def _issued(older: Document, newer: Document) -> str:
    return f"The dates are {long_date(newer.issued)} and {long_date(older.issued)}: check them."


def _out_of_order(older: Document, newer: Document) -> str:
    return (
        f"{older.number} ({long_date(older.effective)}) comes before {newer.number} "
        f"({long_date(newer.effective)}) in the chain, so it has to take effect first. Give another day."
    )


def early_starts(document: Document) -> list[str]:
    """A warning, if there is relief that a notice grants from before the notice itself takes effect."""
    early = [each for each in document.relief if each.starts < document.effective and not each.grant]
    if document.chain != NOTICES or not early:
        return []
    classes = classes_in_words([named.symbol for relief in early for named in relief.classes])
    first_day = min(relief.starts for relief in early)
    return [
        f"The relief for {classes} starts on {long_date(first_day)}, before the notice takes effect "
        f"on {long_date(document.effective)}. Clear its first day to start it with the notice."
    ]


def predecessor(document: Document, published: Published) -> Document | None:
    """The circular that it replaces or, where that is not on file, the last one before it."""
    chain = _of_its_kind(document, published)
    earlier = [each for each in chain.values() if each.is_standing and each.effective < document.effective]
    return chain.get(document.replaces) or (earlier[-1] if earlier else None)
