"""The circulars, classes and calendar that ship with the program."""

from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any

from widthdesk.documents.parts import Document
from widthdesk.documents.read import read_document
from widthdesk.engine.facts import Closure, Facts, OptionClass, Root
from widthdesk.engine.rulebook import Rulebook
from widthdesk.replay.log import ChangeLog
from widthdesk.replay.proposals import circular_facts
from widthdesk.values.clock import ALWAYS
from widthdesk.values.dates import parse_date

BUNDLE_FOLDER = Path(__file__).parent / "bundled"
DIRECTORY_FILE = "classes.yaml"
CALENDAR_YEARS = range(2000, 2061)


def _read_yaml(path: Path) -> Any:
    # Commands check the bundle's files on every start, and must not wait for YAML to load.
    from widthdesk.documents.yaml_format import load_yaml

    return load_yaml(path.read_text(encoding="utf-8"))


def bundled_documents() -> list[Document]:
    """The bundled circulars, oldest first."""
    paths = (path for path in BUNDLE_FOLDER.glob("*.yaml") if path.name != DIRECTORY_FILE)
    return sorted((read_document(_read_yaml(path)) for path in paths), key=lambda document: document.issued)


def bundled_facts() -> Facts:
    """The facts that a new database starts with.

    Each circular counts as recorded at the start of its issue date.
    """
    facts = bundled_reference_data()
    book = Rulebook().extended(facts)
    for document in bundled_documents():
        new = circular_facts(book, ChangeLog(), document, book.clock.start_of(document.issued))
        first_id = len(facts.grants) + 1
        new.grants = [replace(grant, id=grant_id) for grant_id, grant in enumerate(new.grants, first_id)]
        facts += Facts(circulars=new.circulars, grants=new.grants)
    return facts


def bundled_reference_data() -> Facts:
    """Classes, roots and the market's closures. They count as always known."""
    import holidays

    directory = _read_yaml(BUNDLE_FOLDER / DIRECTORY_FILE)
    closed = holidays.financial_holidays("NYSE", years=CALENDAR_YEARS, language="en_US")
    closures = [
        Closure(day, reason, closed=True, recorded_at=ALWAYS) for day, reason in sorted(closed.items())
    ]
    return Facts(classes=_classes(directory), roots=_roots(directory), closures=closures)


def _classes(directory: dict[str, Any]) -> list[OptionClass]:
    classes = []
    for section in directory["classes"]:
        for symbol, name in section["names"].items():
            option_class = OptionClass(
                symbol=symbol,
                recorded_at=ALWAYS,
                name=name,
                kind=section["kind"],
                group=section.get("group", ""),
                dpm=directory["dpms"].get(symbol, ""),
            )
            classes.append(option_class)
    return classes


def _roots(directory: dict[str, Any]) -> list[Root]:
    return [
        Root(
            root=entry["root"],
            symbol=entry["class"],
            recorded_at=ALWAYS,
            through=parse_date(entry["through"]) if "through" in entry else date.max,
            assumed="assumed" in entry,
        )
        for entry in directory["roots"]
    ]
