"""SQLite unless DATABASE_URL names PostgreSQL."""

from typing import Any

from django.core.exceptions import ImproperlyConfigured

from config.settings.environment import HOME, env

_url = env.str("DATABASE_URL", "")
if _url and not _url.startswith(("postgres://", "postgresql://", "sqlite://")):
    raise ImproperlyConfigured(
        f"DATABASE_URL starts with “{_url.partition(':')[0][:20]}”. Give a postgres:// URL, or none."
    )
_database: dict[str, Any] = (
    env.db_url_config(_url)
    if _url
    else {"ENGINE": "django.db.backends.sqlite3", "NAME": str(HOME / "widthdesk.sqlite3")}
)
_database["CONN_MAX_AGE"] = None
if _database["ENGINE"].endswith("sqlite3"):
    # Immediate transactions take the write lock first, so that writers queue and never deadlock.
    _database["OPTIONS"] = {
        "transaction_mode": "IMMEDIATE",
        "timeout": 30,
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
    }
else:
    # A server that vanishes without a word is given up in seconds, and not in the kernel's quarter hour.
    _patience = {
        "connect_timeout": 5,
        "tcp_user_timeout": 15_000,
        "keepalives_idle": 5,
        "keepalives_interval": 5,
    }
    _database["OPTIONS"] = _patience | _database.get("OPTIONS", {})

DATABASES = {"default": _database}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
