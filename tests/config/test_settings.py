"""Values as operators get them wrong, and output that no one reads."""

import os
import runpy
import subprocess
import sys

import pytest
from django.core.exceptions import ImproperlyConfigured

from config.workers import check_broker
from tests.config.commands import manage
from tests.support import ROOT


@pytest.fixture
def read(monkeypatch):
    def settings(**values):
        for name, value in values.items():
            monkeypatch.setenv(name, value)
        return runpy.run_path(ROOT / "config" / "settings.py")

    return settings


def test_a_value_that_starts_with_a_dollar_is_taken_as_it_is(read, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    names = ["HOME", "UPLOAD_DIR", "OPERATOR", "ACCOUNT_CONTACT", "OIDC_ROLE_CLAIM", "SECRET_KEY", "QUEUE"]
    found = read(
        **{f"WIDTHDESK_{name}": "$PATH" for name in names},
        DATABASE_URL="postgres://$USER:$PATH@localhost/desk",
        EMAIL_URL="smtp://$USER:$PATH@localhost",
    )
    assert [found[f"WIDTHDESK_{name}"].name for name in names[:2]] == ["$PATH"] * 2
    kept = [*(f"WIDTHDESK_{name}" for name in names[2:5]), "SECRET_KEY", "CELERY_TASK_DEFAULT_QUEUE"]
    assert {found[name] for name in [*kept, "EMAIL_HOST_PASSWORD"]} == {"$PATH"}
    assert found["DATABASES"]["default"]["PASSWORD"] == "$PATH"


@pytest.mark.parametrize(
    "setting",
    [
        "DATABASE_URL=$UNSET",
        "DATABASE_URL=postgres://desk:private/word@localhost/desk",
        "EMAIL_URL=$UNSET",
        "EMAIL_URL=smtp+ssl://localhost?email_use_tls=1",
        "WIDTHDESK_HTTPS=$UNSET",
        "WIDTHDESK_HOME=~no-such-user",
        "WIDTHDESK_URL=https://example.com:port",
        "WIDTHDESK_MAIL_FROM=a@example.com, b@example.com",
        "WIDTHDESK_DESK_EMAIL=desk@",
        "WIDTHDESK_QUEUE=a,b",
        "WIDTHDESK_SECRET_KEY=private\udcff",
        "WIDTHDESK_UPLOAD_DAYS=99999999",
        f"WIDTHDESK_UPLOAD_DIR={os.devnull}",
    ],
    ids=ascii,
)
def test_a_bad_value_is_named_and_no_password_is_shown(read, setting):
    name, _, value = setting.partition("=")
    with pytest.raises(ImproperlyConfigured, match=name) as refusal:
        read(**{name: value})
    assert "private" not in str(refusal.value)


@pytest.mark.parametrize("url", ["$UNSET", "redis://:a/b@localhost", "redis://localhost/x", "redis://h?a=1"])
def test_a_broker_that_celery_would_crash_on_is_refused(settings, url):
    settings.CELERY_BROKER_URL = url
    with pytest.raises(ImproperlyConfigured, match="CELERY_BROKER_URL"):
        check_broker()


@pytest.mark.processes
@pytest.mark.parametrize(
    ("command", "setting"),
    [
        *((each, "WIDTHDESK_UPLOAD_MB=ten") for each in ("serve", "worker", "beat -h", "makemigrations")),
        *((each, "CELERY_BROKER_URL=sentinel://127.0.0.1:1") for each in ("serve", "worker", "beat")),
        ("restore x", "DATABASE_URL=postgres://127.0.0.1:1/desk?no_such_option=1"),
    ],
)
def test_a_bad_value_stops_a_command_with_one_line(home, command, setting):
    name, _, value = setting.partition("=")
    done = manage(home, *command.split(), **{"DATABASE_URL": "", name: value})
    assert (done.returncode, done.stderr.count("\n")) == (2, 1) and name in done.stderr


@pytest.mark.processes
@pytest.mark.parametrize(
    ("command", "unbuffered"), [("width IBM 1", ""), ("width IBM 1", "1"), ("serve -h", "")]
)
def test_a_reader_that_has_gone_causes_no_traceback(home, command, unbuffered):
    reading, writing = os.pipe()
    os.close(reading)
    own = {"WIDTHDESK_HOME": str(home), "DATABASE_URL": "", "DJANGO_SETTINGS_MODULE": ""}
    done = subprocess.run(
        [sys.executable, ROOT / "manage.py", *command.split()],
        env=os.environ | own | {"PYTHONUNBUFFERED": unbuffered},
        stdout=writing,
        stderr=subprocess.PIPE,
    )
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, b"")
