"""Money, time, the calendar, symbols, tiers and terms: their types, and their parsers."""
