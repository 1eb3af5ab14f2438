"""The engine's warnings about a file's quotes."""

from dataclasses import replace
from datetime import date

from widthdesk.engine.resolve import Resolution
from widthdesk.engine.warnings import circular_warnings

UNKNOWN_CLASS = "unknown_class"
# Classes and the calendar are the same on every exchange.
_SHARED = (UNKNOWN_CLASS, "market_closed")


class EngineWarnings:
    """Collects the engine's warnings, each once. Those of gaps go by span; see `SymbolSpan.missing`.

    A warning is about a class, or about a circular on a day, so not every class need be tried on every day.
    """

    def __init__(self) -> None:
        # The messages in order, by code and by the exchange that they concern, if only one.
        self.messages: dict[tuple[str, str], dict[str, None]] = {}
        self._asked: set[object] = set()

    def about_class(self, resolution: Resolution) -> None:
        option_class = resolution.found.option_class
        if not option_class.listed:
            self._ask(option_class.symbol, resolution, resolution.day, of_class=True)

    def about_day(self, resolution: Resolution, day: date) -> None:
        """Collects the warnings for a day.

        `resolution` has the tables that hold on `day`, though it may be of an earlier one.
        """
        self._ask((resolution.in_force, resolution.base_limit.circular, day), resolution, day, of_class=False)

    def _ask(self, key: object, resolution: Resolution, day: date, of_class: bool) -> None:
        if key in self._asked:
            return
        self._asked.add(key)
        for warning in circular_warnings(replace(resolution, day=day)):
            code = warning["code"]
            if (code == UNKNOWN_CLASS) == of_class:
                exchange = "" if code in _SHARED else resolution.book.exchange.code
                self.messages.setdefault((code, exchange), {})[warning["message"]] = None
