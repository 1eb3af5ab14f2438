"""Checks that the chosen columns give all that a quote needs."""

from collections.abc import Iterator

from widthdesk.quotes.layout.choosing import Candidates, flags, listed, named
from widthdesk.quotes.layout.kinds import SIDES, read_heading
from widthdesk.tablefiles import TableError


def in_one_form(chosen: Candidates, given: Candidates) -> Candidates:
    """A row holds one quote, or a call and a put. The user's choice decides, then the fuller form."""
    chosen = {kind: columns for kind, columns in (chosen | given).items() if columns}
    two_sided = any(given.get(side + "bid") for side in SIDES) or (
        not given.get("bid") and (all if "bid" in chosen else any)(side + "bid" in chosen for side in SIDES)
    )
    if two_sided:
        return {kind: columns for kind, columns in chosen.items() if kind not in ("bid", "ask", "type")}
    return {kind: columns for kind, columns in chosen.items() if not kind.startswith(SIDES)}


def require_essentials(
    header: list[str], chosen: Candidates, defaults: dict[str, str], about_trades: list[str]
) -> None:
    """Names everything that is missing or ambiguous at once.

    `about_trades` says why a column of times was not taken.
    """
    faults = list(_rivals(header, chosen))
    sides = [side for side in SIDES if side + "bid" in chosen or side + "ask" in chosen] or [""]
    for kind in (side + price for side in sides for price in ("bid", "ask")):
        if kind not in chosen:
            word = kind.rpartition("_")[2]
            alike = [heading for heading in header if word in heading.lower()]
            hint = f"; {listed(alike)} could be it" if alike else ""
            faults.append(
                f"No column holds the {kind.replace('_', ' ')}{hint}. Choose one (--column {kind}=NAME)."
            )
    known = chosen.keys() | defaults.keys()
    if not known & {"symbol", "underlying", "call_symbol", "put_symbol"}:
        faults.append(
            "No column holds the symbol. Give the class of all its quotes (--symbol SPY, for example), "
            "or choose a column (--column symbol=NAME)."
        )
    if "date" not in known:
        otherwise = "" if about_trades else ", or choose a column (--column date=NAME)"
        faults += [
            f"The file has no quote date. Give the day of its quotes (--at DATE){otherwise}.",
            *about_trades,
        ]
    if faults:
        raise TableError(" ".join([*faults, f"The columns are: {listed(header)}."]))


def _rivals(header: list[str], chosen: Candidates) -> Iterator[str]:
    """A remedy for several pairs of prices names them all, so that following it leaves no quote out."""
    bids, asks = (sorted(chosen.get(kind, [])) for kind in ("bid", "ask"))
    if len(bids) == len(asks) > 1:
        yield f"Columns {named(header, bids)} could each be the bid."
        if len(bids) == 2 and "type" not in chosen and len({read_heading(header[i]).stem for i in bids}) == 1:
            both = flags(call_bid=bids[0], call_ask=asks[0], put_bid=bids[1], put_ask=asks[1])
            yield f"If they are a call's and then a put's, choose both pairs {both}; else choose one pair."
        else:
            each = " ".join(flags(bid=bid, ask=ask) for bid, ask in zip(bids, asks, strict=True))
            yield f"Choose one pair for each check {each}."
        return
    for kind, columns in chosen.items():
        if len(columns) > 1:
            choices = " ".join(flags(**{kind: index}) for index in sorted(columns))
            yield f"Columns {named(header, columns)} could each be the {kind.replace('_', ' ')}."
            yield f"Choose one {choices}."
