from circulars.models.arrivals import Arrival, ReceivedFile
from circulars.models.drafts import Draft, DraftedNumber, Original
from circulars.models.proposals import ReferenceProposal
from circulars.models.published import Cell, Circular, Column, Membership, Table, Tier
from circulars.models.reference import ClassRecord, Closure, Kind, RootRecord
from circulars.models.taught import TaughtPassage

__all__ = [
    "Arrival",
    "Cell",
    "Circular",
    "ClassRecord",
    "Closure",
    "Column",
    "Draft",
    "DraftedNumber",
    "Kind",
    "Membership",
    "Original",
    "ReceivedFile",
    "ReferenceProposal",
    "RootRecord",
    "Table",
    "TaughtPassage",
    "Tier",
]
