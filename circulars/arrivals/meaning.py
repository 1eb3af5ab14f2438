"""What the copies of a notice share: its effect and its words, whichever exchanges they name."""

import hashlib
import json
import re
from collections import defaultdict
from collections.abc import Collection
from itertools import product

from circulars.review import exchange_of
from core.rulebooks import current_rulebook
from widthdesk.documents.parts import NOTICES, Document
from widthdesk.documents.read import read_document
from widthdesk.documents.write import Data, document_to_data
from widthdesk.exceptions import BadInput
from widthdesk.importing.given import fill_exchanges
from widthdesk.importing.result import Reading
from widthdesk.mail.read import Mail

# The fields that change no width. A field that is added to the format counts until it is listed here.
_WORDING = (
    "format number exchange exchanges subject issuer issued source relief_requests_to relief_rule "
    "relief_assumption notes"
).split()


def letters(text: str, without: Collection[str] = ()) -> str:
    """A text without what differs between its forms: spaces, line breaks, marks and capitals."""
    words = re.findall(r"\.?\d[\d.]*\d|\.?\d|[^\W\d_]+|[$%]", text.casefold())
    # A PDF can split a word anywhere, but two figures must not run together.
    return "".join(f"({word})" if word[-1].isdigit() else word for word in words if word not in without)


def words_key(reading: Reading, mail: Mail) -> str:
    """A hash that texts of one day share if they differ only in form, or in the exchanges that they name."""
    text = reading.source
    if not (reading.data.get("relief") or reading.data.get("tables")):
        # It may differ from another only in its links, which a source lacks.
        text += mail.text
    names = " ".join(f"{each.code} {each.name}" for each in current_rulebook().exchanges)
    words = letters(text, without=set(re.findall(r"\w+", names.casefold())))
    return hashlib.sha256(f"{reading.data.get('issued')} {words}".encode()).hexdigest()


def meaning_key(data: Data) -> str:
    """A hash that documents with the same effect share, or "" if the data has mistakes."""
    try:
        return document_key(read_document(data | {"number": "ANY"}))
    except BadInput:
        return ""


def document_key(document: Document) -> str:
    data = document_to_data(document)
    meaning = {name: value for name, value in data.items() if name not in _WORDING}
    meaning["relief"] = sorted(_grants(document, data))
    meaning["removed"] = sorted(document.removed)
    # A notice that states no first day of its own takes its day of issue, though its relief may state one.
    counts_from_its_day = document.tables or document.is_full_list or document.removed or not document.relief
    meaning["effective"] = str(document.effective) if counts_from_its_day else ""
    return hashlib.sha256(json.dumps(meaning, sort_keys=True).encode()).hexdigest()


def _grants(document: Document, data: Data) -> set[str]:
    """A line for each class's relief, so that the order and the grouping of entries don't count."""
    ignored = ["classes"]
    if is_same_on_every_exchange(data):
        ignored.append("exchanges")
    if document.is_full_list:
        # It comes from closing lists, which a PDF may give in another order than the text.
        ignored.append("previous")
    lines = set()
    for entry in data.get("relief", []):
        grant = {name: value for name, value in entry.items() if name not in ignored}
        for named in entry.get("classes") or [{"symbol": ""}]:
            lines.add(json.dumps([named["symbol"], grant], sort_keys=True))
    return lines


def classes_in_conflict(one: Data, other: Data) -> list[str]:
    """The classes to which two notices give other terms, on one exchange and from one day."""
    ones, others = _terms_by_class(one), _terms_by_class(other)
    return sorted({key[0] for key in ones.keys() & others.keys() if ones[key] != others[key]})


def _terms_by_class(data: Data) -> dict[tuple[str, str, str], set[str]]:
    """The terms that a notice states, by class, exchange and first day."""
    found = defaultdict(set)
    for entry in data.get("relief", []):
        starts = entry.get("starts") or data.get("effective") or data.get("issued", "")
        symbols = [each["symbol"] if isinstance(each, dict) else each for each in entry.get("classes", [])]
        codes = entry.get("exchanges") or data.get("exchanges") or [exchange_of(data)]
        for symbol, code, term in product(symbols or ["all classes"], codes, entry.get("terms", [])):
            found[symbol, code, starts].add(json.dumps(term, sort_keys=True))
    return found


def exchanges_of(data: Data) -> list[str]:
    """The codes of all the exchanges that the data is for, its owner's first."""
    codes = [exchange_of(data), *data.get("exchanges", [])]
    for entry in data.get("relief", []):
        codes += entry.get("exchanges", [])
    return list(dict.fromkeys(codes))


def is_same_on_every_exchange(data: Data) -> bool:
    """Whether it is a notice that says one and the same for all its exchanges."""
    if data.get("chain") != NOTICES:
        return False
    own = data.get("exchanges") or [exchange_of(data)]
    every = set(exchanges_of(data))
    return all(set(entry.get("exchanges") or own) == every for entry in data.get("relief", []))


def for_exchanges(data: Data, codes: list[str]) -> Data:
    """A copy of a notice that `is_same_on_every_exchange`, for these exchanges in place of its own."""
    copy = _without_exchanges(data)
    copy["relief"] = [_without_exchanges(entry) for entry in data.get("relief", [])]
    fill_exchanges(copy, tuple(codes))
    return copy


def _without_exchanges(fields: Data) -> Data:
    return {name: value for name, value in fields.items() if name not in ("exchange", "exchanges")}
