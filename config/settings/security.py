"""Secrets, sign-in and browser policies."""

from config.settings.environment import env, stored_secret_key

SECRET_KEY = env.str("WIDTHDESK_SECRET_KEY", "") or stored_secret_key()
ALLOWED_HOSTS = env.list("WIDTHDESK_ALLOWED_HOSTS", default=["localhost", "127.0.0.1", "[::1]"])

WIDTHDESK_PROXIES = env.int("WIDTHDESK_PROXIES", 0)

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'self'"],
        "img-src": ["'self'", "data:"],
        "base-uri": ["'none'"],
        "object-src": ["'none'"],
        "form-action": ["'self'"],
        "frame-ancestors": ["'none'"],
    }
}
