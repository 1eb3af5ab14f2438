"""The output of a check: the summary, the need for relief, and the full result."""
