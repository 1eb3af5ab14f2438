import subprocess
import sys

import pytest

from config.oidc import parse_discovery_query, parse_issuer, parse_roles
from tests.config.test_first_use import KYAK, start
from tests.core.accounts.conftest import ROLES
from tests.processes import free_port
from tests.support import ROOT
from widthdesk.exceptions import BadValue


def test_roles_are_pairs_and_a_value_may_have_spaces_and_commas():
    assert parse_roles("Clerk = Help Desk, clerk=night") == [("clerk", "Help Desk"), ("clerk", "night")]
    assert parse_roles("approver=cn=leads,ou=groups;") == [("approver", "cn=leads,ou=groups")]


@pytest.mark.parametrize("text", ["desk", "clerk=", "clerk=a,b", "aprover=a", "clerk=a, approver=b; clerk=c"])
def test_roles_that_could_be_misread_are_refused(text):
    with pytest.raises(BadValue, match="ROLE=VALUE"):
        parse_roles(text)


def test_the_issuer_is_https_unless_it_is_on_this_machine():
    assert parse_issuer("https://id.example/a/.well-known/openid-configuration") == "https://id.example/a"
    for text in ("http://id.example", "http://localhost.example", "id.example"):
        with pytest.raises(BadValue, match="https://"):
            parse_issuer(text)


@pytest.mark.parametrize("path", ["", "/", "/.well-known/openid-configuration"])
def test_a_query_is_for_discovery_and_no_part_of_the_issuer(path):
    address = f"https://id.example/v2.0{path}?appid=1&p=a%20b"
    assert parse_issuer(address) == "https://id.example/v2.0"
    assert parse_discovery_query(address) == "appid=1&p=a%20b"
    with pytest.raises(BadValue, match="Percent-encode"):
        parse_discovery_query(f"{address}#top")


@pytest.mark.processes
@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"WIDTHDESK_PASSWORDS": "off"}, "no provider, staff couldn't sign in"),
        ({"WIDTHDESK_OIDC_ISSUER": "https://id.example"}, "Set WIDTHDESK_OIDC_CLIENT_ID, "),
    ],
)
def test_settings_that_would_lock_staff_out_stop_the_start(tmp_path, settings, message):
    process = start(tmp_path, *KYAK, **settings)
    assert message in process.communicate()[1] and process.returncode == 2


@pytest.mark.processes
def test_a_server_starts_and_answers_while_its_provider_is_down(site):
    web = site.web(
        WIDTHDESK_OIDC_ISSUER=f"http://127.0.0.1:{free_port()}?appid=widthdesk",
        WIDTHDESK_OIDC_CLIENT_ID="widthdesk",
        WIDTHDESK_OIDC_CLIENT_SECRET="secret",
        WIDTHDESK_OIDC_ROLES=ROLES,
        WIDTHDESK_PASSWORDS="off",
    )
    assert web.call("GET", "/sign-in/company/")[0] == 302 and "Single sign-on failed" in web.output
    assert "openid-configuration?appid=widthdesk" in web.output
    assert (
        web.call("GET", "/api/v1/width/?symbol=KYAK&bid=1.50&phase=opening&at=2013-02-01")[1]["max_width"]
        == "1.00"
    )


@pytest.mark.processes
def test_the_library_is_not_loaded_at_start_up():
    script = "import django; django.setup(); import config.urls, sys; "
    script += "assert not {'jwt', 'mozilla_django_oidc'} & {*sys.modules}"
    subprocess.run([sys.executable, "-c", script], cwd=ROOT, check=True)
