"""The public API: lookups, feeds and file checks."""
