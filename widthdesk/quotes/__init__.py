"""Checking a file of quotes against a rulebook, in Polars."""

from widthdesk.extras import require_extra

require_extra("files")
