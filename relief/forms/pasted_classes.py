from datetime import date

from core.typed_classes import parse_classes


def parse_symbols(text: str, today: date) -> list[str]:
    return parse_classes(text)
