"""Celery and mail."""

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
