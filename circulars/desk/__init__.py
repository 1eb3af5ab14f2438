"""The desk's pages for drafting, importing and deciding circulars."""
