"""Uploads: taking them in, checking them on a worker, and removing them."""
