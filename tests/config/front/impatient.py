"""The front of `holding`, with deadlines of a second."""

from tests.config.front.holding import application  # noqa: F401

# isort: split
from config.front import lanes, transfers

lanes.QUEUE_SECONDS = transfers.PATIENCE_SECONDS = transfers.PIECE_SECONDS = 1
