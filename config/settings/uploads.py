"""Limits on uploaded quote files."""
