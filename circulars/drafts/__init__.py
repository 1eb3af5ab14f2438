"""Drafts of circulars: starting, checking, saving and deciding them."""
