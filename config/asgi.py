"""What `serve` runs: the WSGI application behind a front of our own."""

import gc
import resource
import sys
from contextlib import suppress

from config.wsgi import application as django

# isort: split
# These need Django to be set up.
from config.front.application import Front
from config.server import MOST_CONNECTIONS

application = Front(django)

# A lookup takes the GIL a dozen times. Beside a batch, it would wait the default 5 ms for each.
sys.setswitchinterval(0.0002)

# By default the collector would run after every 700 new objects, and slow a batch by a twentieth.
gc.set_threshold(20_000)

# Each connection can also hold a file. The usual soft limit is 1,024.
_soft, _hard = resource.getrlimit(resource.RLIMIT_NOFILE)
_wanted = max(_soft, 2 * MOST_CONNECTIONS + 256)
with suppress(ValueError, OSError):
    resource.setrlimit(resource.RLIMIT_NOFILE, (min(_wanted, _hard), _hard))
