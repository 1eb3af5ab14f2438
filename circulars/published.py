"""Published circulars: finding them, reading them back as Documents, and their chains."""

from dataclasses import dataclass
from datetime import date

from django.db.models import Exists, Max, OuterRef, QuerySet
from django.utils import timezone

from circulars import models
from circulars.models import Circular
from core.models.history import FactQuerySet
from core.rulebooks import current_rulebook
from relief.facts import stored_through
from widthdesk.documents.chain import Published
from widthdesk.documents.parts import BANDS, NOTICES, WIDTHS, Cell, CircularTable, Column, Document, Member
from widthdesk.documents.printing.wording import exchanges_covered
from widthdesk.documents.read import read_relief, tidy_number
from widthdesk.engine.rulebook import Rulebook
from widthdesk.engine.warnings import old_circular_warning
from widthdesk.values.amounts.kinds import parse_amount
from widthdesk.values.clock import ONE_DAY
from widthdesk.values.exchanges import EVERY_EXCHANGE
from widthdesk.values.tiers import Tier, TierTable

PLAIN_FIELDS = (
    "number chain subject issuer issued effective replaces relief_requests_to relief_rule "
    "leaps_months index_leaps_months relief_assumption exchange source through underlying_exception "
    "list_action keeps_wider follows_list retracted"
).split()


def with_tables() -> FactQuerySet:
    """Every version of every circular, ready for `as_document` in a fixed number of queries."""
    return models.Circular.objects.prefetch_related(
        "tables__columns__members", "tables__columns__cells__tiers"
    )


def latest_versions(exchange: str) -> QuerySet[models.Circular]:
    """The latest version of each circular of an exchange, or of EVERY_EXCHANGE."""
    same = {"exchange": OuterRef("exchange"), "number": OuterRef("number")}
    later = models.Circular.objects.filter(**same, version__gt=OuterRef("version"))
    found = with_tables().filter(~Exists(later)).order_by("effective", "issued", "id")
    return found if exchange == EVERY_EXCHANGE else found.filter(exchange=exchange)


def as_document(circular: models.Circular) -> Document:
    # A notice has no tables, so thousands of them need no query.
    tables = [] if circular.chain == NOTICES else circular.tables.all()
    return Document(
        **{name: getattr(circular, name) for name in PLAIN_FIELDS},
        tables={table.kind: _table(table) for table in tables},
        days=tuple(map(date.fromisoformat, circular.days)),
        unlisted_relief_through=stored_through(circular.unlisted_relief_through),
        relief=read_relief(circular.relief),
        notes=tuple(circular.notes),
        exchanges=tuple(circular.exchanges),
        removed=tuple(circular.removed),
    )


def _table(table: models.Table) -> CircularTable:
    phases = {row: tuple(served) for row, served in table.phases.items()}
    return CircularTable(tuple(map(_column, table.columns.all())), tuple(table.caveats), phases)


def _column(column: models.Column) -> Column:
    return Column(
        number=column.number,
        rows={cell.row: _cell(cell) for cell in column.cells.all()},
        default=column.default,
        leaps=column.leaps,
        breaker=column.breaker,
        classes=tuple(Member(m.symbol, m.starts, m.through) for m in column.members.all()),
        groups=tuple(column.groups),
        starts=column.starts,
    )


def _cell(cell: models.Cell) -> Cell:
    if cell.other_amount:
        return Cell(value=parse_amount(cell.other_amount))
    tiers = tuple(Tier(t.width, t.low, t.low_included, t.high, t.high_included) for t in cell.tiers.all())
    return Cell(
        tiers=TierTable(tiers) if tiers else None, width=cell.width, multiple=cell.multiple, of=cell.of
    )


def find_circular(exchange: str, number: str, version: int | None = None) -> Circular | None:
    versions = with_tables().filter(exchange=exchange, number=tidy_number(number)).order_by("version")
    return (versions.filter(version=version) if version else versions).last()


@dataclass
class Link:
    """A place in a chain. Without a circular, the number is one that is named but not on file."""

    number: str
    circular: Circular | None = None
    last_day: date | None = None
    in_force: bool = False
    # The days on which a circular for listed days holds. They leave out those after it is replaced.
    days: tuple[date, ...] = ()
    # Why one that is in force by our records may not be so at the exchange.
    doubt: str = ""


def chain_links(exchange: str) -> dict[str, list[Link]]:
    """The links of each chain of standing circulars, newest first."""
    circulars = [each for each in _circulars(exchange) if not each.days]
    return {chain: _links([c for c in circulars if c.chain == chain], exchange) for chain in (WIDTHS, BANDS)}


def listed_day_links(exchange: str) -> list[Link]:
    """The circulars that hold only on listed days, newest first."""
    chains = current_rulebook(exchange).editions.latest.chains
    today = _today(exchange)
    links = []
    for each in reversed([each for each in _circulars(exchange) if each.days]):
        held = chains[each.chain].by_number.get(each.number)
        days = tuple(day for day in held.document.days if day <= held.last_day) if held else ()
        links.append(
            Link(each.number, each, last_day=max(days, default=None), in_force=today in days, days=days)
        )
    return links


def doubt_about(circular: Circular, book: Rulebook) -> str:
    """A warning if today's lookups doubt a circular: it is old, and still the newest on file."""
    chain = book.editions.latest.chains.get(circular.chain)
    held = chain.by_number.get(circular.number) if chain else None
    today = book.clock.day_of(timezone.now())
    if not (held and held.document.when.holds_on(today) and old_circular_warning(held, today)):
        return ""
    return f"{circular.number} is the newest on file, but over a year old. The exchange may have replaced it."


def _circulars(exchange: str) -> QuerySet[Circular]:
    return latest_versions(exchange).exclude(chain=NOTICES).prefetch_related(None)


def _today(exchange: str) -> date:
    return current_rulebook(exchange).clock.day_of(timezone.now())


def _links(circulars: list[Circular], exchange: str) -> list[Link]:
    on_file = {circular.number: circular for circular in circulars}
    book = current_rulebook(exchange)
    today = book.clock.day_of(timezone.now())
    replaced = {circular.replaces for circular in circulars}
    # One that is replaced before it takes effect still comes before its replacement.
    ordered: dict[str, Circular] = {}
    for newest in reversed([circular for circular in circulars if circular.number not in replaced]):
        circular: Circular | None = newest
        while circular and circular.number not in ordered:
            ordered[circular.number] = circular
            circular = on_file.get(circular.replaces)
    links = []
    replaced_after = date.max
    for each in ordered.values():
        last_day = min(replaced_after, each.through or date.max)
        in_force = each.effective <= today <= last_day
        link = Link(each.number, each, None if last_day == date.max else last_day, in_force)
        link.doubt = doubt_about(each, book)
        links.append(link)
        if each.replaces and each.replaces not in on_file:
            links.append(Link(each.replaces))
        replaced_after = min(each.effective - ONE_DAY, replaced_after)
    return links


def notices_on(exchange: str) -> list[Document]:
    """An exchange's notices, and other exchanges' that grant relief on it; newest first."""
    books = current_rulebook().by_exchange.values()
    documents = (document for book in books for document in book.editions.latest.documents.values())
    found = [each for each in documents if each.chain == NOTICES and exchange in exchanges_covered(each)]
    return sorted(found, key=lambda each: each.issued)[::-1]


def published_documents(exchange: str) -> Published:
    """The latest version of each circular and notice, in the order in which they take effect."""
    documents = current_rulebook(exchange).editions.latest.documents.values()
    return {each.number: each for each in sorted(documents, key=lambda each: (each.effective, each.issued))}


def published_version(exchange: str, number: str) -> int | None:
    return Circular.objects.filter(exchange=exchange, number=number).aggregate(last=Max("version"))["last"]
