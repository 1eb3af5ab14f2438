from config.workers import CeleryCommand


class Command(CeleryCommand):
    help = "Runs a Celery worker, for mail, webhooks, expiry and file checks. It takes Celery's options."
