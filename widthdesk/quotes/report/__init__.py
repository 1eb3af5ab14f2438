"""What a check tells: the summary, the need for relief, and the full result."""
