"""How `serve` starts the web server."""

import sys

FRONT = "config.asgi:application"
# For each worker. Further clients wait to be accepted.
MOST_CONNECTIONS = 4096


def web_command(host: str, port: int, workers: int, target: str = FRONT) -> list[str]:
    """The command that starts Granian. Any `target` other than our front is a WSGI application."""
    command = [sys.executable, "-m", "granian", target]
    if target == FRONT:
        # Not RSGI: it buffers a paused download without limit, and ends a broken body like a whole one.
        command += ["--interface", "asgi", "--no-ws"]
    else:
        command += ["--interface", "wsgi", "--blocking-threads", "4"]
    command += ["--host", host, "--port", str(port)]
    command += ["--workers", str(workers), "--backpressure", str(MOST_CONNECTIONS)]
    command += ["--respawn-failed-workers", "--workers-kill-timeout", "10", "--log-level", "warning"]
    return command
