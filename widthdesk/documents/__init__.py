"""A circular as an immutable value, and its YAML format."""
