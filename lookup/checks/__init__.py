"""Uploaded files of quotes: who may send them, checking them on a worker, and removing them."""
