"""How `serve` starts the web server."""

import sys

FRONT = "config.asgi:application"
# Of one worker. Further clients wait to be accepted.
MOST_CONNECTIONS = 4096


def web_command(host: str, port: int, workers: int, target: str = FRONT) -> list[str]:
    """Any other `target` is a WSGI application."""
    # Not RSGI: it buffers a paused download without limit, and ends a broken body like a whole one.
    interface = ("asginl", "--no-ws") if target == FRONT else ("wsgi", "--blocking-threads", "4")
    return [
        *(sys.executable, "-m", "granian", target),
        *("--interface", *interface, "--host", host, "--port", str(port)),
        *("--workers", str(workers), "--backpressure", str(MOST_CONNECTIONS)),
        *("--respawn-failed-workers", "--workers-kill-timeout", "10", "--log-level", "warning"),
    ]
