from django.apps import AppConfig


class CircularsConfig(AppConfig):
    name = "circulars"

    def ready(self) -> None:
        from circulars.facts import load_facts
        from circulars.workflow import DRAFTS, REFERENCE
        from core import registry

        registry.fact_loaders.append(load_facts)
        registry.workflows.update({DRAFTS.kind: DRAFTS, REFERENCE.kind: REFERENCE})
