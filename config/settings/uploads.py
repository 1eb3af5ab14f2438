"""Limits on uploaded quote files."""

from pathlib import Path

from config.settings.environment import HOME, env

_MB = 2**20

# Web servers and workers on several machines must share this folder.
WIDTHDESK_UPLOAD_DIR = Path(env.str("WIDTHDESK_UPLOAD_DIR", "") or HOME / "uploads")
WIDTHDESK_UPLOAD_DAYS = env.int("WIDTHDESK_UPLOAD_DAYS", 7)

WIDTHDESK_UPLOAD_BYTES = env.int("WIDTHDESK_UPLOAD_MB", 1024) * _MB
WIDTHDESK_UNPACKED_BYTES = env.int("WIDTHDESK_UNPACKED_MB", 10 * 1024) * _MB
WIDTHDESK_GUEST_UPLOAD_BYTES = env.int("WIDTHDESK_GUEST_UPLOAD_MB", 10) * _MB
WIDTHDESK_GUEST_UNPACKED_BYTES = env.int("WIDTHDESK_GUEST_UNPACKED_MB", 100) * _MB
# For the files and results of all who are not signed in, together.
WIDTHDESK_GUEST_STORAGE_BYTES = env.int("WIDTHDESK_GUEST_STORAGE_MB", 5 * 1024) * _MB

# A running check that gives no sign of life for this long is started again.
WIDTHDESK_CHECK_STALL_SECONDS = env.int("WIDTHDESK_CHECK_STALL_SECONDS", 60)
