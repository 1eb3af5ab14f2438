from django.db import models


class Marker(models.Model):
    """A note that the program keeps for itself, such as which release prepared the database."""

    name = models.CharField(max_length=100, primary_key=True)
    value = models.TextField(blank=True)

    def __str__(self) -> str:
        return self.name
