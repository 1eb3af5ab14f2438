from config.workers import CeleryCommand


class Command(CeleryCommand):
    help = "Runs the schedule that gives workers their periodic jobs. It takes the options of Celery's beat."
