import flask
import jwt
import pytest
import requests
from cryptography.hazmat.primitives.asymmetric import rsa
from oidc_provider_mock import run_server_in_thread

from config.oidc import parse_roles

ROLES = "clerk=desk, approver=leads, administrator=it"


class Provider:
    """A real OpenID Connect provider, whose answers a test can alter."""

    def __init__(self, server):
        self.url = f"http://localhost:{server.server_port}"
        # An altered ID token is signed with this key, which the provider then publishes too.
        self.key = rsa.generate_private_key(65537, 2048)
        server.app.after_request(self._alter)
        self.reset()

    def reset(self):
        # Claims to change in the ID token, of which None removes one; and whole answers, by path.
        self.id_token, self.answers, self.signing, self.forms = {}, {}, None, {}

    def _alter(self, response):
        path = flask.request.path
        self.forms[path] = flask.request.values.to_dict()
        if path in self.answers:
            return flask.make_response(self.answers[path])
        if not (self.id_token or self.signing):
            return response
        if path == "/jwks":
            key = jwt.algorithms.RSAAlgorithm.to_jwk(self.key.public_key(), as_dict=True)
            return flask.jsonify(keys=[*response.json["keys"], key | {"kid": "ours"}])
        if path == "/oauth2/token" and response.status_code == 200:
            claims = (
                jwt.decode(response.json["id_token"], options={"verify_signature": False}) | self.id_token
            )
            kept = {name: value for name, value in claims.items() if value is not None}
            return flask.jsonify(
                response.json
                | {"id_token": jwt.encode(kept, *(self.signing or (self.key, "RS256")), {"kid": "ours"})}
            )
        return response

    def knows(self, subject, roles=("desk",), **claims):
        usual = {"preferred_username": subject, "email": f"{subject}@company.example", "roles": roles}
        requests.put(f"{self.url}/users/{subject}", json=usual | claims).raise_for_status()

    def callback(self, client, query=None, **form):
        """The address to which the provider sends this client back."""
        there = client.get("/sign-in/company/", query).url
        return requests.post(there, form, allow_redirects=False).headers["Location"]

    def sign_in(self, client, subject, query=None):
        """The page on which it ends."""
        return client.get(self.callback(client, query, sub=subject), follow=True)


@pytest.fixture(scope="package")
def running_provider():
    with pytest.MonkeyPatch.context() as patch, run_server_in_thread(require_nonce=True) as server:
        patch.setenv("AUTHLIB_INSECURE_TRANSPORT", "1")
        yield Provider(server)


@pytest.fixture
def provider(running_provider, settings, db):
    """The provider, with the site set up to use it."""
    running_provider.reset()
    settings.WIDTHDESK_OIDC_ISSUER = running_provider.url
    settings.WIDTHDESK_OIDC_CLIENT_ID, settings.WIDTHDESK_OIDC_CLIENT_SECRET = "widthdesk", "s" * 40
    settings.WIDTHDESK_OIDC_ROLES = parse_roles(ROLES)
    settings.AUTHENTICATION_BACKENDS = [settings.AUTHENTICATION_BACKENDS[0], "core.backends.AccountBackend"]
    return running_provider


def who(client):
    """The name under which the client is signed in, or None."""
    response = client.get("/account/")
    return response.context["user"].username if response.status_code == 200 else None
