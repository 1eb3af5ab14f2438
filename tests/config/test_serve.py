"""`serve`, with its real workers and beat on the embedded broker."""

import os
import re
import signal
import socket
import sqlite3
import subprocess
from contextlib import closing
from ipaddress import ip_address

import pytest
from django.conf import global_settings
from django.core.exceptions import ImproperlyConfigured
from django.core.management import CommandError, call_command
from filelock import FileLock

from config.address import Address
from config.management.commands.serve import Command
from core.models import User
from tests.processes import is_listening, wait_until
from tests.relief.support import events_of, grant

PAST = {"starts": "2013-03-04", "through": "2013-03"}


def running():
    """Each live process's parent and command line, by its id."""
    table = subprocess.check_output(["ps", "-A", "-ww", "-o", "pid=,ppid=,stat=,args="], text=True)
    rows = (line.split(None, 3) for line in table.splitlines())
    return {int(pid): (int(parent), args) for pid, parent, state, args in rows if state[0] != "Z"}


def descendants(pid, table=None):
    table = table or running()
    children = {child: args for child, (parent, args) in table.items() if parent == pid}
    return children | {each: args for child in children for each, args in descendants(child, table).items()}


def pid_of(server, words):
    table = running()
    return next(pid for pid, (parent, args) in table.items() if parent == server.popen.pid and words in args)


def freeze(worker, home):
    """Stops a worker's processes at a moment when they hold neither lock of the embedded broker."""

    def is_stopped():
        return subprocess.check_output(["ps", "-o", "stat=", "-p", str(worker)], text=True).strip()[0] == "T"

    with (
        FileLock(home / "broker.lock"),
        closing(sqlite3.connect(home / "broker.sqlite3", timeout=30)) as broker,
    ):
        broker.execute("BEGIN IMMEDIATE")
        os.killpg(worker, signal.SIGSTOP)
        wait_until(is_stopped)


@pytest.mark.processes
@pytest.mark.long
def test_serve_expires_a_grant_restarts_a_dead_worker_and_leaves_nothing_running(site, clerk, approver):
    first = grant(clerk, approver, **PAST)
    server = site.serve()
    server.wait_until(lambda: "relief.expired" in events_of(first))
    server.wait_until(lambda: f"Subject: Relief {first.pk} for IBM is approved" in server.output)

    # A file worker that is stuck holds up nothing else.
    freeze(pid_of(server, "files@"), site.folder / "home")
    os.kill(pid_of(server, "desk@"), signal.SIGKILL)
    second = grant(clerk, approver, **PAST)
    server.wait_until(lambda: "relief.expired" in events_of(second))
    assert "The worker stopped" in server.output
    assert events_of(first) == ["relief.approved", "relief.expired"]

    def first_message_is_swept():
        with closing(sqlite3.connect(site.folder / "home/broker.sqlite3", timeout=30)) as broker:
            return not broker.execute("SELECT 1 FROM kombu_message WHERE id = 1").fetchone()

    server.wait_until(first_message_is_swept)
    started = descendants(server.popen.pid)
    assert server.stop() == 0
    wait_until(lambda: not started.keys() & running().keys(), 10)
    assert "Traceback" not in server.output


@pytest.mark.processes
def test_a_first_serve_prints_two_passwords_and_killing_it_leaves_no_orphan(site, settings):
    settings.PASSWORD_HASHERS = global_settings.PASSWORD_HASHERS
    server = site.serve()
    passwords = dict(re.findall(r"^  (\S+) +(\S+)  \(", server.output, re.MULTILINE))
    assert [user.check_password(passwords[user.username]) for user in User.objects.all()] == [True, True]
    server.wait_until(lambda: any("beat" in args for args in descendants(server.popen.pid).values()))
    started = descendants(server.popen.pid)
    os.kill(server.popen.pid, signal.SIGKILL)
    wait_until(lambda: not started.keys() & running().keys(), 10)
    # A killed process shows as a zombie while its other threads still hold its sockets.
    wait_until(lambda: not is_listening(server.port), 10)


def test_a_busy_port_is_refused_before_any_account_is_made(db):
    # Granian's own socket would let a second server share the port.
    with socket.create_server(("127.0.0.1", 0), reuse_port=True) as busy:
        port = busy.getsockname()[1]
        with pytest.raises(CommandError, match=f"Port {port} is in use.*--port"):
            call_command("serve", port=port)
    assert not User.objects.exists()


@pytest.mark.parametrize(
    ("flag", "value"), [("port", 0), ("port", 70000), ("workers", 0), ("host", "a" * 99)]
)
def test_a_bad_flag_is_named(flag, value):
    with pytest.raises(CommandError, match=f"--{flag} .*Give"):
        call_command("serve", **{flag: value})


def test_an_unknown_broker_is_refused(settings):
    settings.CELERY_BROKER_URL = "localhost:6379"
    with pytest.raises(ImproperlyConfigured, match="redis:// or amqp://"):
        call_command("serve")


@pytest.mark.parametrize(
    ("ip", "given", "allowed"),
    [
        ("0.0.0.0", "", "*"),
        ("0.0.0.0", "desk.example", "desk.example"),
        ("127.0.0.2", "", "localhost,127.0.0.1,[::1],127.0.0.2"),
    ],
)
def test_the_server_answers_under_the_address_that_it_was_given(monkeypatch, ip, given, allowed):
    monkeypatch.setenv("WIDTHDESK_ALLOWED_HOSTS", given)
    assert Command()._environment(Address(ip_address(ip), 8000))["WIDTHDESK_ALLOWED_HOSTS"] == allowed
