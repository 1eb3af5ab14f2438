from django.apps import AppConfig


class ReliefConfig(AppConfig):
    name = "relief"

    def ready(self) -> None:
        from circulars.record import circular_recorded
        from relief.from_circular import grant_printed_relief

        circular_recorded.connect(grant_printed_relief)
