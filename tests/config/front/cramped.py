"""The front, with room for 2 MB of answers, and with a temporary folder that is full."""

import tempfile

from config.asgi import application  # noqa: F401

# isort: split
from config.front import application as front

front.SHARE_BYTES = 2**20
tempfile.TemporaryFile = lambda **options: open("/dev/full", "w+b")  # noqa: PTH123, SIM115
