from celery import shared_task

from relief import actions


@shared_task(name="relief.tend_grants")
def tend_grants() -> None:
    actions.record_endings()
    actions.remind()
