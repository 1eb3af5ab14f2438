"""Checking a file of quotes against a rulebook, in Polars."""
