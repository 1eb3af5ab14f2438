import os
import subprocess
from pathlib import Path

import pytest
import requests

from config.oidc import parse_roles
from core.models import User
from core.oidc import token_endpoint
from tests.support import find_program

ROLES = "clerk=desk, approver=leads, administrator=it"
FOLDER = Path(__file__).parent / "provider"
CALLBACK = "/sign-in/company/callback/"
USUAL_SETUP = {
    "secret": "s" * 40,
    "redirect_uris": [f"http://testserver{CALLBACK}"],
    # Claims, by subject.
    "accounts": {},
    "claims_only_in_user_info": False,
    # With claims here, the access token is a JWT that has them.
    "access_token": None,
    # The ways of sending the secret that discovery lists, and the `only` one that is taken: basic or post.
    "listed": ["client_secret_basic", "client_secret_post"],
    "only": None,
    "decodes_basic": True,
    "refusal_uses_up_code": False,
    "own_key": False,
    # Changes to the `id_token` or `access_token` after it is issued; and a status and a body, by path.
    "altered": {},
    "answers": {},
}


class Provider:
    """The certified oidc-provider, as provider/server.js runs it."""

    def __init__(self, url):
        self.url, self.setup = url, {}

    def set_up(self, **changes):
        self.setup |= changes
        requests.put(f"{self.url}/setup", json=self.setup).raise_for_status()

    def knows(self, subject, roles=("desk",), **claims):
        """Gives the subject these claims. None leaves one out."""
        usual = {"preferred_username": subject, "email": f"{subject}@company.example", "roles": roles}
        kept = {name: value for name, value in (usual | claims).items() if value is not None}
        self.set_up(accounts=self.setup["accounts"] | {subject: kept})

    def token_requests(self):
        """How the secret was sent in each request for tokens, since this was last asked."""
        return requests.get(f"{self.url}/token-requests").json()

    def callback(self, client, query=None, **form):
        """The address to which the provider sends this client back."""
        with requests.Session() as browser:
            page = browser.get(client.get("/sign-in/company/", query).url, allow_redirects=False)
            done = browser.post(page.next.url, form, allow_redirects=False)
            return browser.get(done.next.url, allow_redirects=False).headers["Location"]

    def sign_in(self, client, subject, query=None):
        """The page on which it ends."""
        return client.get(self.callback(client, query, sub=subject), follow=True)


@pytest.fixture(scope="package")
def provider_url():
    node = find_program("node")
    if not (FOLDER / "node_modules").exists():
        stop = pytest.fail if os.environ.get("CI") else pytest.skip
        stop("oidc-provider is not installed. Run: npm ci --prefix tests/core/accounts/provider")
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([node, FOLDER / "server.js"], text=True, **pipes) as server:
        yield server.stdout.readline().strip()


@pytest.fixture
def provider(provider_url, settings, db, monkeypatch):
    """The provider, with the site set up to use it."""
    provider = Provider(provider_url)
    provider.set_up(**USUAL_SETUP)
    monkeypatch.setattr(token_endpoint, "_refused_at", {})
    settings.WIDTHDESK_OIDC_ISSUER = provider.url
    settings.WIDTHDESK_OIDC_CLIENT_ID = "widthdesk"
    settings.WIDTHDESK_OIDC_CLIENT_SECRET = USUAL_SETUP["secret"]
    settings.WIDTHDESK_OIDC_ROLES = parse_roles(ROLES)
    settings.AUTHENTICATION_BACKENDS = [settings.AUTHENTICATION_BACKENDS[0], "core.backends.AccountBackend"]
    return provider


def who(client):
    """The name under which the client is signed in, or None."""
    response = client.get("/account/")
    return response.context["user"].username if response.status_code == 200 else None


def powers(name):
    return User.objects.values_list("role", "is_superuser").get(username=name)
