"""Temporary changes: requests, grants, withdrawals, breakers and expiry."""
