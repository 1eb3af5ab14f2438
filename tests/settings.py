"""The real settings, in a home and a database of this run's own."""

import atexit
import os
import shutil
import tempfile

_home = tempfile.mkdtemp(prefix="widthdesk-test-")
atexit.register(shutil.rmtree, _home, ignore_errors=True)
os.environ["WIDTHDESK_HOME"] = _home
os.environ.pop("CELERY_BROKER_URL", None)

from config.settings import *  # noqa: E402, F403
from config.settings import DATABASES  # noqa: E402

# On SQLite a file and not memory, so that threads and other processes share it.
_on_sqlite = DATABASES["default"]["ENGINE"].endswith("sqlite3")
DATABASES["default"]["TEST"] = {
    "NAME": f"{_home}/test.sqlite3" if _on_sqlite else f"test_widthdesk_{os.getpid()}"
}
DATABASES["default"]["CONN_MAX_AGE"] = 0
if _on_sqlite:
    DATABASES["default"]["OPTIONS"]["init_command"] = "PRAGMA journal_mode=WAL; PRAGMA synchronous=OFF"

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WIDTHDESK_RATE_LIMIT = 0
WIDTHDESK_NUDGE_WORKERS = False
# Saves scanning the static files for every test client.
WHITENOISE_AUTOREFRESH = True
