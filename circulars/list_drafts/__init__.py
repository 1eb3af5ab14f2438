"""Drafting a notice from an exchange's list: the days to offer, pasted sheets, and the notice's data."""
