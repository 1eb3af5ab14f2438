"""Wires the program together: settings, URLs, WSGI, Celery, the command, `serve` and backups."""

OWN_APPS = {"config", "lookup", "relief", "circulars", "core"}
