from django.apps import AppConfig


class ReliefConfig(AppConfig):
    name = "relief"

    def ready(self) -> None:
        from core import registry, workflow
        from relief.backdating import WITHDRAWALS
        from relief.breaker_workflow import BREAKERS
        from relief.facts import load_facts
        from relief.workflow import RELIEF

        registry.fact_loaders.append(load_facts)
        workflow.register(RELIEF, BREAKERS, WITHDRAWALS)
