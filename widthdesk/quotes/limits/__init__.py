"""Joining quotes to what the engine says of them. Each distinct case is resolved once."""
