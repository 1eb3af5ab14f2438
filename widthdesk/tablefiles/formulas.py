"""Keeps users' text from running as a formula in a spreadsheet."""

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n")


def as_text(value: object) -> object:
    """Puts an apostrophe before text that a spreadsheet would run as a formula."""
    if isinstance(value, str) and (value[:1] in FORMULA_STARTS or value.lstrip()[:1] in FORMULA_STARTS):
        return "'" + value
    return value


def as_xlsx_text(text: str) -> str:
    """Puts a space after text between <r> tags, which XlsxWriter would take for markup of its own."""
    return text + " " if text.endswith("</r>") else text


def from_text(cell: str) -> str:
    """Takes off the apostrophe that `as_text` put before a cell."""
    return cell[1:] if as_text(cell[1:]) == cell else cell
