"""Puts doubt into downloads, where it has to travel without the page."""

from collections.abc import Iterable, Sequence

from widthdesk.engine.warnings import Caution

# Not plain `warnings`: the importer passes over this column, but not over one of an exchange's own.
WARNINGS_HEADING = "record_warnings"


def with_warnings(
    header: Sequence[str], rows: list[list[object]], by_row: list[list[Caution]]
) -> tuple[list[str], list[list[object]]]:
    """A header and its rows, with each row's warnings in a last column if any row has some."""
    if not any(by_row):
        return list(header), rows
    longer = []
    for row, warnings in zip(rows, by_row, strict=True):
        longer.append([*row, " ".join(f"{each['code']}: {each['message']}" for each in warnings)])
    return [*header, WARNINGS_HEADING], longer


def name_with_warnings(stem: str, of_the_list: Iterable[Caution], by_row: list[list[Caution]]) -> str:
    """A file's name, with the code of each warning that no row carries. An empty list has no other place."""
    carried = {warning["code"] for warnings in by_row for warning in warnings}
    return "-".join([stem, *sorted({warning["code"] for warning in of_the_list} - carried)])
