"""Secrets, TLS, limits and browser policies."""

from urllib.parse import urlsplit

from django.core.exceptions import ImproperlyConfigured

from config.settings.environment import env, stored_secret_key
from config.settings.jobs import WIDTHDESK_URL
from config.settings.parsing import whole_number, yes_or_no

SECRET_KEY = env.str("WIDTHDESK_SECRET_KEY", "") or stored_secret_key()

try:
    _site = urlsplit(WIDTHDESK_URL)
except ValueError:
    _site = urlsplit("")
if _site.scheme not in ("http", "https") or not _site.hostname:
    raise ImproperlyConfigured("WIDTHDESK_URL can't be read. Give one like https://widths.example.com.")
_hosts = env.str("WIDTHDESK_ALLOWED_HOSTS", "") or "localhost,127.0.0.1,[::1]"
ALLOWED_HOSTS = [*_hosts.replace(",", " ").split(), _site.hostname]

# The production settings. `serve` speaks no TLS itself, so they imply a proxy in front of it.
WIDTHDESK_HTTPS = yes_or_no("WIDTHDESK_HTTPS")
WIDTHDESK_PROXIES = whole_number("WIDTHDESK_PROXIES", int(WIDTHDESK_HTTPS))
if WIDTHDESK_HTTPS and _site.scheme != "https":
    raise ImproperlyConfigured("With WIDTHDESK_HTTPS, set WIDTHDESK_URL to the site's https:// address.")
SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = WIDTHDESK_HTTPS
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = WIDTHDESK_HTTPS
SECURE_HSTS_SECONDS = 365 * 24 * 60 * 60 if WIDTHDESK_HTTPS else 0
SECURE_SSL_HOST = _site.netloc if WIDTHDESK_HTTPS else None
# A load balancer asks over plain HTTP.
SECURE_REDIRECT_EXEMPT = [r"^api/v1/health/$"]
SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https") if WIDTHDESK_PROXIES else None
CSRF_TRUSTED_ORIGINS = [f"{_site.scheme}://{_site.netloc}"] if WIDTHDESK_PROXIES else []
CSRF_FAILURE_VIEW = "core.serving.errors.stale_form"

WIDTHDESK_RATE_LIMIT = whole_number("WIDTHDESK_RATE_LIMIT", 6000)
WIDTHDESK_PRIVATE_WEBHOOKS = yes_or_no("WIDTHDESK_PRIVATE_WEBHOOKS")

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
