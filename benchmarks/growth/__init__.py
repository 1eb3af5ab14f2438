"""What the command, a web worker, `rulebook/` and an import cost once a desk has years of history."""
