"""What a change to a class or a root does to its limits on one day, in words."""

from datetime import date
from typing import NamedTuple

from widthdesk.documents.parts import TABLE_NAMES, WIDTH
from widthdesk.engine.columns import BaseLimit
from widthdesk.engine.diff import Limits, diff
from widthdesk.engine.facts import OptionClass
from widthdesk.engine.leaps import leaps_months
from widthdesk.engine.rulebook import Rulebook
from widthdesk.values.comparison import widths_in_words
from widthdesk.values.listings import INDEX

NO_CIRCULAR = "No circular"


class ClassPreviewRow(NamedTuple):
    label: str
    before: str
    after: str


def preview_class(before: Rulebook, after: Rulebook, symbol: str, day: date) -> list[ClassPreviewRow]:
    """A row for each of the symbol's limits before any relief, and for what else its class decides."""
    at = before.clock.start_of(day)
    [difference] = diff(before.without_relief(), after.without_relief(), [symbol], at, at)
    old = _describe(before.class_on(symbol, day), difference.before)
    new = _describe(after.class_on(symbol, day), difference.after)
    return [
        ClassPreviewRow(label, old.get(label, NO_CIRCULAR), new.get(label, NO_CIRCULAR))
        for label in old | new
    ]


def _describe(option_class: OptionClass, limits: Limits) -> dict[str, str]:
    words = {"Its class": option_class.symbol}
    for case, limit in limits.items():
        if not case.leaps:
            base_limit = limit.resolution.base_limit
            label = base_limit.table.row_names.get(base_limit.row, TABLE_NAMES[case.table])
            words[label] = _columns_in_words(base_limit)
    for case, limit in limits.items():
        if case.table == WIDTH:
            months = leaps_months(limit.resolution.in_force.document, option_class)
            words["LEAPS threshold"] = f"{months} months"
    words["Breakers"] = "Never apply" if option_class.kind == INDEX else "Apply"
    return words


def _columns_in_words(base_limit: BaseLimit) -> str:
    columns = [f"column {each.column.number}: {widths_in_words(each.scale)}" for each in base_limit.matches]
    return f"{base_limit.circular.number} {'; or if wider, '.join(columns)}"
