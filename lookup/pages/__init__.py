"""The public pages: lookup, class and relief list."""
