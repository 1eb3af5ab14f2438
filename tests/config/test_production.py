import re

import pytest
import urllib3
from django.contrib.auth.hashers import PBKDF2PasswordHasher

from tests.config.commands import manage
from tests.processes import free_port
from tests.support import PASSWORD

PRODUCTION = {"WIDTHDESK_HTTPS": "true", "WIDTHDESK_URL": "https://desk.test"}


def test_the_deployment_check_is_clean(tmp_path):
    result = manage(tmp_path, "check", "--deploy", "--fail-level", "DEBUG", **PRODUCTION)
    assert result.returncode == 0, result.stderr
    assert "no issues (0 silenced)" in result.stdout


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("WIDTHDESK_RATE_LIMIT", "lots"),
        ("WIDTHDESK_HTTPS", "ture"),
        ("WIDTHDESK_HTTPS", "true"),
        ("WIDTHDESK_URL", "desk"),
    ],
)
def test_a_setting_that_makes_no_sense_stops_the_program_with_its_name(tmp_path, name, value):
    result = manage(tmp_path, "width", "IBM", "1", **{name: value})
    assert result.returncode == 2 and name in result.stderr and "Traceback" not in result.stderr


@pytest.mark.processes
def test_behind_a_tls_proxy_signing_in_works_and_plain_http_is_sent_to_https(site, clerk):
    # The server lacks the quick hasher of the tests.
    clerk.password = PBKDF2PasswordHasher().encode(PASSWORD, "s" * 22, 1)
    clerk.save()
    server = site.widthdesk(
        "serve", "--web-only", "--workers", 1, "--port", port := free_port(), port=port, **PRODUCTION
    )
    http = urllib3.HTTPConnectionPool("127.0.0.1", port, retries=False)
    server.wait_until(lambda: "widthdesk is at" in server.output)
    proxied = {"Host": "desk.test", "X-Forwarded-Proto": "https", "X-Forwarded-For": "127.0.0.7"}
    assert (
        http.request("GET", "/desk/", headers={"Host": "desk.test"}).headers["Location"]
        == "https://desk.test/desk/"
    )
    assert http.request("GET", "/api/v1/health/").status == 200
    page = http.request("GET", "/sign-in/", headers=proxied)
    assert "max-age=31536000" in page.headers["Strict-Transport-Security"]
    token = re.search(r'csrfmiddlewaretoken" value="(\w+)', page.data.decode())[1]
    browser = proxied | {
        "Origin": "https://desk.test",
        "Cookie": page.headers["Set-Cookie"].partition(";")[0],
    }
    form = {"username": "clerk", "password": PASSWORD, "csrfmiddlewaretoken": token}
    signed_in = http.request("POST", "/sign-in/", fields=form, headers=browser)
    assert signed_in.headers["Location"] == "/desk/"
    assert ["Secure" in cookie for cookie in signed_in.headers.getlist("Set-Cookie")] == [True, True]
