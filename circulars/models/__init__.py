from circulars.models.proposals import ReferenceProposal
from circulars.models.published import Cell, Circular, Column, Membership, Table, Tier
from circulars.models.reference import ClassRecord, Closure, Kind, RootRecord

__all__ = [
    "Cell",
    "Circular",
    "ClassRecord",
    "Closure",
    "Column",
    "Kind",
    "Membership",
    "ReferenceProposal",
    "RootRecord",
    "Table",
    "Tier",
]
