"""The board: its wording, its table on the page, and its spreadsheet."""
