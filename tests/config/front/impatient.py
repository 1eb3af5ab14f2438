"""The front of `holding`, with short deadlines."""

from tests.config.front.holding import application  # noqa: F401

# isort: split
from config.front import lanes, sockets, transfers

lanes.QUEUE_SECONDS = transfers.PATIENCE_SECONDS = transfers.PIECE_SECONDS = 1
sockets.STILL_SECONDS, sockets.SWEEP_EVERY_SECONDS = 8, 1
