"""Celery and mail."""

from datetime import UTC, datetime

from django.core.exceptions import ImproperlyConfigured

from config.settings.environment import HOME, env

WIDTHDESK_CELERY_APP = "config.celery.app"
WIDTHDESK_NUDGE_WORKERS = True

_broker_url = env.str("CELERY_BROKER_URL", "")
WIDTHDESK_EMBEDDED_BROKER = None if _broker_url else HOME / "broker.sqlite3"
CELERY_BROKER_URL = _broker_url or f"sqla+sqlite:///{WIDTHDESK_EMBEDDED_BROKER}"
# Worker and beat wait for a broker that is down, however long.
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
if _broker_url.startswith("redis"):
    # With emulated acks, a worker that holds a message when Redis goes down crashes (kombu 5.7).
    # We need no redelivery: jobs live in our tables, and beat picks up what was lost.
    CELERY_BROKER_TRANSPORT_OPTIONS = {"ack_emulation": False}
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
# Console mail is for reading, not for the log.
CELERY_WORKER_REDIRECT_STDOUTS = False

# File checks have a queue of their own, so that a long one need hold up nothing else.
CELERY_TASK_DEFAULT_QUEUE = env.str("WIDTHDESK_QUEUE", "") or "widthdesk"
WIDTHDESK_FILES_QUEUE = f"{CELERY_TASK_DEFAULT_QUEUE}-files"
CELERY_TASK_QUEUES = {
    name: {"exchange": name, "routing_key": name}
    for name in (CELERY_TASK_DEFAULT_QUEUE, WIDTHDESK_FILES_QUEUE)
}
CELERY_TASK_ROUTES = {"lookup.check_file": {"queue": WIDTHDESK_FILES_QUEUE}}

_tick = env.str("WIDTHDESK_BEAT_SECONDS", "") or "30"
if not (_tick.isdecimal() and 1 <= int(_tick) <= 60):
    raise ImproperlyConfigured(f"WIDTHDESK_BEAT_SECONDS is “{_tick[:20]}”. Give a whole number from 1 to 60.")
# Beat keeps no file: every task finds its work in our tables, and all are due as soon as beat starts.
CELERY_BEAT_SCHEDULER = "celery.beat:Scheduler"
CELERY_BEAT_SCHEDULE = {
    task: {
        "task": task,
        "schedule": int(_tick),
        "last_run_at": datetime(2000, 1, 1, tzinfo=UTC),
        "options": {"expires": 10 * int(_tick)},
    }
    for task in [
        "relief.tend_grants",
        "lookup.tend_checks",
        "core.send_mail",
        "core.deliver_webhooks",
        "core.heartbeat",
        *(["config.sweep_broker"] if WIDTHDESK_EMBEDDED_BROKER else []),
    ]
}

# Where links in mail lead.
WIDTHDESK_URL = (env.str("WIDTHDESK_URL", "") or "http://127.0.0.1:8000").rstrip("/")

_mail_url = env.str("EMAIL_URL", "")
try:
    _mail = env.email_url_config(_mail_url or "consolemail://")
except (ImproperlyConfigured, ValueError):
    raise ImproperlyConfigured(
        "EMAIL_URL can't be read. Give one like smtp+tls://user:password@host:587, or none."
    ) from None
EMAIL_BACKEND = _mail["EMAIL_BACKEND"]
EMAIL_HOST = _mail["EMAIL_HOST"] or "localhost"
EMAIL_HOST_USER = _mail["EMAIL_HOST_USER"] or ""
EMAIL_HOST_PASSWORD = _mail["EMAIL_HOST_PASSWORD"] or ""
EMAIL_USE_TLS = _mail.get("EMAIL_USE_TLS", False)
EMAIL_USE_SSL = _mail.get("EMAIL_USE_SSL", False)
EMAIL_PORT = _mail["EMAIL_PORT"] or (465 if EMAIL_USE_SSL else 587 if EMAIL_USE_TLS else 25)
EMAIL_TIMEOUT = 10
DEFAULT_FROM_EMAIL = env.str("WIDTHDESK_MAIL_FROM", "") or "widthdesk@localhost"
# A shared mailbox that gets every notice. On the console, notices show even if no account has an address.
WIDTHDESK_DESK_EMAIL = env.str("WIDTHDESK_DESK_EMAIL", "" if _mail_url else "desk@localhost")
