from celery import shared_task

from relief import actions


@shared_task(name="relief.tend_grants")
def tend_grants() -> None:
    """Records the ends of grants that are over, and reminds the desk of those that soon will be."""
    actions.record_endings()
    actions.remind()
