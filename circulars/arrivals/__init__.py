"""Finds the notices in a mail or a file, and knows their copies. `actions.receiving` stores the outcome."""
