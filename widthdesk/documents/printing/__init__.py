"""A circular in our own wording, for the print page and the PDF."""
