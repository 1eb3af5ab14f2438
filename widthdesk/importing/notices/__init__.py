"""Reads a relief notice: its text, or a spreadsheet of classes and widths."""
