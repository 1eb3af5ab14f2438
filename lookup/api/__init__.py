"""The public API: lookups, batches and the sheet."""
