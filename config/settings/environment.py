"""The environment, and the folder that holds this installation's own files."""

import os
import secrets
from pathlib import Path

import environ
from django.core.exceptions import ImproperlyConfigured
from platformdirs import user_data_dir

env = environ.Env()

HOME = Path(env.str("WIDTHDESK_HOME", "") or user_data_dir("widthdesk")).expanduser().resolve()
try:
    HOME.mkdir(mode=0o700, parents=True, exist_ok=True)
except OSError as error:
    raise ImproperlyConfigured(
        f"WIDTHDESK_HOME, {HOME}, can't be used: {error.strerror}. Name a folder that you can write to."
    ) from None


def stored_secret_key() -> str:
    path = HOME / "secret_key"
    if not path.exists():
        # Linked into place whole, so that processes that start together agree on one key.
        fresh = HOME / f"secret_key.{os.getpid()}"
        fresh.touch(mode=0o600)
        fresh.write_text(secrets.token_urlsafe(50))
        try:
            os.link(fresh, path)
        except FileExistsError:
            pass
        finally:
            fresh.unlink()
    return path.read_text().strip()
