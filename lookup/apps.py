from django.apps import AppConfig


class LookupConfig(AppConfig):
    name = "lookup"

    def ready(self) -> None:
        from core import registry
        from lookup.checks.need_reports import need_reports_panel

        registry.panels["relief"].append(need_reports_panel)
