"""How `serve` starts the web server."""

import sys


def web_command(host: str, port: int, workers: int, target: str = "config.wsgi:application") -> list[str]:
    return [
        *(sys.executable, "-m", "granian", target),
        *("--interface", "wsgi", "--host", host, "--port", str(port)),
        *("--workers", str(workers), "--blocking-threads", "4"),
        *("--respawn-failed-workers", "--workers-kill-timeout", "10", "--log-level", "warning"),
    ]
