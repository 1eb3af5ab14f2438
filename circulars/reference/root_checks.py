from circulars.models import ClassRecord
from circulars.reference.timelines import Rooting, overlap, root_timelines
from core.values import BadInput


def check_root(root: str, rooting: Rooting) -> None:
    """A lookup goes from a root to its class in one step, so roots can't form a chain."""
    if rooting.starts and rooting.through and rooting.through < rooting.starts:
        raise BadInput({"through": [f"{rooting.through} is before the first day. Swap the two."]})
    symbol = rooting.symbol
    if not symbol:
        return
    if symbol == root:
        raise BadInput({"symbol": [f"{root} can't be its own root. Leave the class empty for that."]})
    if not ClassRecord.objects.filter(symbol=symbol).exists():
        raise BadInput({"symbol": [f"{symbol} is not a listed class. Check it, or add the class first."]})
    for other, timeline in root_timelines().items():
        for period in (period for period in timeline if overlap(period, rooting)):
            if other == symbol:
                raise BadInput({"symbol": [f"{symbol} is itself {period}. Name that class, or other days."]})
            if period.symbol == root:
                raise BadInput({"root": [f"{other} is {period}. Move {other} first, or name other days."]})
