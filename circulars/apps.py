from django.apps import AppConfig


class CircularsConfig(AppConfig):
    name = "circulars"

    def ready(self) -> None:
        from circulars.backdating import CLOSURES
        from circulars.facts import load_facts
        from circulars.workflow import DRAFTS, REFERENCE
        from core import registry, workflow

        registry.fact_loaders.append(load_facts)
        workflow.register(DRAFTS, REFERENCE, CLOSURES)
