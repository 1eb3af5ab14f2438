"""Answers in a trader's words. Steps are read off an answer's own workings, and only when asked for."""
