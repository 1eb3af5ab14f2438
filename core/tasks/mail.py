from celery import shared_task

from core.mail import send_due_mail


@shared_task(name="core.send_mail")
def send_mail() -> None:
    send_due_mail()
