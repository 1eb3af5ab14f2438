"""Celery and mail."""

from django.core.exceptions import ImproperlyConfigured

from config.settings.environment import HOME, env

WIDTHDESK_CELERY_APP = "config.celery.app"
WIDTHDESK_NUDGE_WORKERS = True
CELERY_BROKER_URL = env.str("CELERY_BROKER_URL", "") or f"sqla+sqlite:///{HOME / 'broker.sqlite3'}"
CELERY_TASK_IGNORE_RESULT = True

_TICK_SECONDS = env.int("WIDTHDESK_BEAT_SECONDS", 30)
CELERY_BEAT_SCHEDULE = {
    task: {"task": task, "schedule": _TICK_SECONDS, "options": {"expires": 10 * _TICK_SECONDS}}
    for task in [
        "relief.tend_grants",
        "lookup.tend_checks",
        "core.send_mail",
        "core.deliver_webhooks",
        "core.heartbeat",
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
