"""Real processes for tests: the product's commands, its web server, Celery and Redis.

What the `site` fixture starts uses the test's database, and is ended with the test.
"""

import json
import os
import signal
import socket
import subprocess
import sys
import time
from contextlib import suppress
from urllib.parse import quote

import pytest
import urllib3
from django.db import connection

from config.server import FRONT, web_command
from tests.support import ROOT, find_program

_http = urllib3.PoolManager(retries=False, timeout=40, maxsize=8)


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def wait_until(condition, seconds=90):
    """Waits until the condition gives a true value, and returns that value."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, f"still not so after {seconds} s"
        time.sleep(0.05)
    return value


def database_url(port=None):
    """The URL of the test's own database. With `port`, it leads through a proxy on that port."""
    given = connection.settings_dict
    if connection.vendor == "sqlite":
        return f"sqlite:///{given['NAME']}"
    login = quote(given["USER"] or "", safe="")
    if given["PASSWORD"]:
        login += ":" + quote(given["PASSWORD"], safe="")
    place = f"127.0.0.1:{port}" if port else f"{quote(given['HOST'], safe='')}:{given['PORT'] or 5432}"
    return f"postgres://{login}@{place}/{given['NAME']}"


class Process:
    """A running program. It leads a process group of its own, so that `kill` takes its children too."""

    def __init__(self, command, environment, log, port=None):
        self.log, self.port = log, port
        with log.open("wb") as output:
            self.popen = subprocess.Popen(
                command,
                cwd=ROOT,
                env=environment,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=subprocess.STDOUT,
                start_new_session=True,
            )

    @property
    def output(self):
        return self.log.read_text(errors="replace")

    def wait_until(self, condition):
        def check():
            assert self.popen.poll() is None, f"it exited with {self.popen.returncode}"
            return condition()

        return wait_until(check)

    def stop(self):
        """Stops the program as an operator would, and returns its exit status."""
        self.popen.terminate()
        return self.popen.wait(60)

    def kill(self):
        if self.popen.poll() is None:
            with suppress(ProcessLookupError):
                os.killpg(self.popen.pid, signal.SIGKILL)
        self.popen.wait()

    def call(self, method, path, body=None, token=None, **headers):
        """Sends a request to this server. Returns the status, and the JSON or text."""
        if token:
            headers["Authorization"] = f"Bearer {token}"
        response = _http.request(method, f"http://127.0.0.1:{self.port}{path}", json=body, headers=headers)
        text = response.data.decode()
        if "json" in response.headers.get("Content-Type", ""):
            return response.status, json.loads(text)
        return response.status, text

    def answers(self):
        with suppress(urllib3.exceptions.HTTPError):
            return self.call("GET", "/api/v1/relief/")[0] == 200


class Site:
    """One installation. Keyword arguments, and changes to `environment`, are its settings."""

    def __init__(self, folder):
        self.folder, self.processes = folder, []
        self.environment = os.environ | {
            "DJANGO_SETTINGS_MODULE": "config.settings",
            "WIDTHDESK_HOME": str(folder / "home"),
            "DATABASE_URL": database_url(),
            "WIDTHDESK_BEAT_SECONDS": "1",
            "WIDTHDESK_RATE_LIMIT": "0",
            "EMAIL_URL": "",
            "PYTHONUNBUFFERED": "1",
        }

    def start(self, *command, port=None, **settings):
        log = self.folder / f"process-{len(self.processes)}.log"
        self.processes.append(Process(list(map(str, command)), self.environment | settings, log, port))
        return self.processes[-1]

    def widthdesk(self, *arguments, port=None, **settings):
        return self.start(sys.executable, "manage.py", *arguments, port=port, **settings)

    def celery(self, *arguments, **settings):
        return self.start(sys.executable, "-m", "celery", "-A", "config", *arguments, **settings)

    def serve(self, *arguments, **settings):
        """Starts web server, workers and beat, and waits until the web server answers."""
        port = free_port()
        process = self.widthdesk("serve", "--port", port, "--workers", 1, *arguments, port=port, **settings)
        process.wait_until(process.answers)
        return process

    def web(self, target=FRONT, front=FRONT, **settings):
        """Starts the web server alone, and waits until it answers.

        `front` stands in for ours, and `target` can be a plain WSGI application.
        """
        port = free_port()
        command = [front if word == FRONT else word for word in web_command("127.0.0.1", port, 1, target)]
        process = self.start(*command, port=port, **settings)
        process.wait_until(process.answers)
        return process

    def redis(self, port=None):
        """Starts an empty Redis, which becomes the broker of what is started after it."""
        port = port or free_port()
        options = ("--bind", "127.0.0.1", "--port", port, "--save", "", "--dir", self.folder)
        process = self.start(find_program("redis-server"), *options, port=port)
        process.wait_until(lambda: is_listening(port))
        self.environment["CELERY_BROKER_URL"] = f"redis://127.0.0.1:{port}/0"
        return process


@pytest.fixture
def site(transactional_db, tmp_path):
    site = Site(tmp_path)
    yield site
    for process in reversed(site.processes):
        process.kill()
        # pytest shows this only if the test failed.
        print(f"--- {' '.join(process.popen.args)}\n{process.output[-6000:]}")
