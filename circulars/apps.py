from django.apps import AppConfig


class CircularsConfig(AppConfig):
    name = "circulars"

    def ready(self) -> None:
        from circulars.backdating import CLOSURES
        from circulars.facts import load_facts
        from circulars.workflow import DRAFTS, REFERENCE
        from core import registry

        registry.fact_loaders.append(load_facts)
        registry.workflows.update({each.kind: each for each in (DRAFTS, REFERENCE, CLOSURES)})
