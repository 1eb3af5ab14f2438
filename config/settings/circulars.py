"""Writing, importing and printing circulars."""
