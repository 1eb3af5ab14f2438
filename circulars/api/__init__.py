"""Circulars and drafts over HTTP."""
