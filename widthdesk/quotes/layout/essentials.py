"""Checks that the chosen columns give all that a quote needs."""

from collections.abc import Iterator

from widthdesk.quotes.kinds import SIDES, read_heading
from widthdesk.quotes.layout.choosing import Candidates, column_flags, list_headings, name_columns
from widthdesk.tablefiles import TableError


def in_one_form(chosen: Candidates, given: Candidates) -> Candidates:
    """Keeps the columns for one quote to a row, or those for a call and a put, but not both."""
    chosen = {kind: columns for kind, columns in (chosen | given).items() if columns}
    if _is_two_sided(chosen, given):
        return {kind: columns for kind, columns in chosen.items() if kind not in ("bid", "ask", "type")}
    return {kind: columns for kind, columns in chosen.items() if not kind.startswith(SIDES)}


def _is_two_sided(chosen: Candidates, given: Candidates) -> bool:
    """Whether a row holds a call and a put. The user's choice decides, and else the fuller form."""
    if given.get("call_bid") or given.get("put_bid"):
        return True
    if given.get("bid"):
        return False
    if "bid" in chosen:
        return "call_bid" in chosen and "put_bid" in chosen
    return "call_bid" in chosen or "put_bid" in chosen


def require_essentials(
    header: list[str], chosen: Candidates, defaults: dict[str, str], trade_notes: list[str]
) -> None:
    """Raises a TableError that names every missing or ambiguous column at once.

    `trade_notes` says why a column of times was not taken.
    """
    faults = list(_ambiguities(header, chosen))
    faults += _missing_prices(header, chosen)
    known = chosen.keys() | defaults.keys()
    if not known & {"symbol", "underlying", "call_symbol", "put_symbol"}:
        faults.append(
            "No column holds the symbol. Give the class of all its quotes (--symbol SPY, for example), "
            "or choose a column (--column symbol=NAME)."
        )
    if "date" not in known:
        otherwise = "" if trade_notes else ", or choose a column (--column date=NAME)"
        faults += [
            f"The file has no quote date. Give the day of its quotes (--at DATE){otherwise}.",
            *trade_notes,
        ]
    if faults:
        raise TableError(" ".join([*faults, f"The columns are: {list_headings(header)}."]))


def _missing_prices(header: list[str], chosen: Candidates) -> Iterator[str]:
    sides = [side for side in SIDES if side + "bid" in chosen or side + "ask" in chosen]
    for side in sides or [""]:
        for price in ("bid", "ask"):
            kind = side + price
            if kind not in chosen:
                alike = [heading for heading in header if price in heading.lower()]
                hint = f"; {list_headings(alike)} could be it" if alike else ""
                label = kind.replace("_", " ")
                yield f"No column holds the {label}{hint}. Choose one (--column {kind}=NAME)."


def _ambiguities(header: list[str], chosen: Candidates) -> Iterator[str]:
    """Messages for each kind that several columns could hold.

    The remedy for several pairs of prices names them all, so that following it leaves no quote out.
    """
    bids = sorted(chosen.get("bid", []))
    asks = sorted(chosen.get("ask", []))
    if len(bids) == len(asks) > 1:
        yield f"Columns {name_columns(header, bids)} could each be the bid."
        if len(bids) == 2 and "type" not in chosen and len({read_heading(header[i]).stem for i in bids}) == 1:
            both = column_flags(call_bid=bids[0], call_ask=asks[0], put_bid=bids[1], put_ask=asks[1])
            yield f"If they are a call's and then a put's, choose both pairs {both}; else choose one pair."
        else:
            each = " ".join(column_flags(bid=bid, ask=ask) for bid, ask in zip(bids, asks, strict=True))
            yield f"Choose one pair for each check {each}."
        return
    for kind, columns in chosen.items():
        if len(columns) > 1:
            choices = " ".join(column_flags(**{kind: index}) for index in sorted(columns))
            yield f"Columns {name_columns(header, columns)} could each be the {kind.replace('_', ' ')}."
            yield f"Choose one {choices}."
