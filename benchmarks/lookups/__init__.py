"""Single lookups, the API and batches against their peers, with ten years of history loaded."""
