"""Reads a circular from YAML, its own text or a PDF, and lists what it could not understand."""
