import os
import subprocess
import sys

from tests.support import ROOT


def manage(home, *words, **settings):
    """Runs a command to its end, in a process and a home of its own."""
    environment = (
        os.environ | {"DJANGO_SETTINGS_MODULE": "config.settings", "WIDTHDESK_HOME": str(home)} | settings
    )
    return subprocess.run(
        [sys.executable, "manage.py", *words], cwd=ROOT, env=environment, capture_output=True, text=True
    )
