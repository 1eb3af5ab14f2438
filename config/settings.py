"""Settings, all from the environment. docs/operation.md lists them."""

import os
import re
import secrets
import sys
from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any, TypeVar
from urllib.parse import urlsplit

from django.core.exceptions import ImproperlyConfigured
from environ import Env
from platformdirs import user_data_dir

from config.oidc import parse_discovery_query, parse_issuer, parse_roles
from config.origins import parse_origins
from widthdesk.exceptions import BadValue
from widthdesk.mail.account import parse_account, parse_senders
from widthdesk.values.exchanges import CBOE, parse_exchange
from widthdesk.values.text import (
    MAX_WHOLE_NUMBER,
    listed,
    one_of,
    parse_whole_number,
    parse_yes_no,
    quoted,
)
from widthdesk.values.tiers import parse_multiple

T = TypeVar("T")


def variable(name: str, default: str = "") -> str:
    """Reads an environment variable.

    Not through django-environ, which takes a value that starts with $ for the name of another variable.
    """
    value = os.environ.get(name, default)
    if re.search("[\ud800-\udfff]", value):
        raise ImproperlyConfigured(f"{name} holds bytes that are not text. Write it in UTF-8.")
    return value


def unusable_home(error: Exception) -> ImproperlyConfigured:
    return ImproperlyConfigured(
        f"WIDTHDESK_HOME can't be used: {str(error).rstrip('.')}. Name a folder that you can write to."
    )


try:
    HOME = Path(os.environ.get("WIDTHDESK_HOME") or user_data_dir("widthdesk")).expanduser().resolve()
    HOME.mkdir(mode=0o700, parents=True, exist_ok=True)
except (OSError, RuntimeError) as error:
    raise unusable_home(error) from None


def stored_secret_key() -> str:
    """The secret key in WIDTHDESK_HOME, which is made on first use."""
    path = HOME / "secret_key"
    if not path.exists():
        # Linked into place whole, so that processes that start together agree on one key.
        fresh = HOME / f"secret_key.{os.getpid()}"
        fresh.touch(mode=0o600)
        try:
            fresh.write_text(secrets.token_urlsafe(50))
            os.link(fresh, path)
        except FileExistsError:
            pass
        finally:
            fresh.unlink()
    return path.read_text().strip()


def parsed(name: str, parse: Callable[[str], T], default: object) -> T:
    """Reads an environment variable through a parser. If it is unset or blank, the default is parsed."""
    try:
        return parse(variable(name).strip() or str(default))
    except BadValue as error:
        raise ImproperlyConfigured(f"{name}: {error}") from None


def whole_number(name: str, default: int, least: int = 0, most: int = MAX_WHOLE_NUMBER) -> int:
    """Reads an environment variable as a whole number, which may have commas or underscores in it."""

    def parse(text: str) -> int:
        return parse_whole_number(re.sub("[,_]", "", text), least, most)

    return parsed(name, parse, default)


def parse_mailbox(text: str) -> str:
    from django.core.mail.message import sanitize_address

    try:
        sanitize_address(text, "utf-8")
    except ValueError:
        raise BadValue(f"{quoted(text)} won't do. Give one address, like desk@example.com.") from None
    return text


WIDTHDESK_HOME = HOME
DEBUG = parsed("WIDTHDESK_DEBUG", parse_yes_no, "no")

INSTALLED_APPS = [
    "config",
    "lookup",
    "relief",
    "circulars",
    "core",
    "django.contrib.admin.apps.SimpleAdminConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
    "axes",
    "corsheaders",
    "django_htmx",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "knox",
    "rest_framework",
]
WIDTHDESK_METRICS = parsed("WIDTHDESK_METRICS", parse_yes_no, "no")

# Only pages get these, since the API takes tokens and never cookies.
WIDTHDESK_PAGE_MIDDLEWARE = [
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "core.middleware.kept_forms.KeptForms",
    "core.middleware.exchange.ExchangeMiddleware",
    "core.middleware.submissions.CountOnce",
    "axes.middleware.AxesMiddleware",
]
# Pages and the API both get the rest, and any that is added at either end.
MIDDLEWARE = [
    "core.middleware.request_id.RequestId",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "core.middleware.request_log.RequestLog",
    "corsheaders.middleware.CorsMiddleware",
    "core.middleware.compression.Compression",
    "core.middleware.database.DatabaseGuard",
    "core.middleware.rate_limit.RateLimit",
    "core.middleware.bodies.BodyLimit",
    "core.middleware.api.SkipPageMiddleware",
    *WIDTHDESK_PAGE_MIDDLEWARE,
    "core.middleware.api.EndOfPageMiddleware",
]
if WIDTHDESK_METRICS:
    MIDDLEWARE.insert(0, "config.metrics.Metrics")

ROOT_URLCONF = "config.urls"
WSGI_APPLICATION = "config.wsgi.application"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        # `core/templates` links to the top-level `templates/`. So the wheel ships them inside a package,
        # and a site's own DIRS or apps can override them.
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": ["core.templatetags.figures", "core.templatetags.form_author"],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "core.exchanges.page_context",
            ],
        },
    }
]
FORM_RENDERER = "core.forms.base.FormRenderer"

STATIC_URL = "/static/"
WHITENOISE_USE_FINDERS = True

# Only the default: each request activates the time zone of its exchange.
TIME_ZONE = "America/Chicago"
USE_TZ = True
USE_I18N = False


# The database

_url = variable("DATABASE_URL")
if _url and not _url.startswith(("postgres://", "postgresql://", "sqlite://")):
    raise ImproperlyConfigured(
        f"DATABASE_URL starts with “{_url.partition(':')[0][:20]}”. Give a postgres:// URL, or none."
    )
_database: dict[str, Any] = {"NAME": str(HOME / "widthdesk.sqlite3")}
try:
    if _url:
        _database |= Env.db_url_config(_url)
except ValueError:
    raise ImproperlyConfigured(
        "DATABASE_URL can't be read. Give one like postgres://user:password@host:5432/name, "
        "with any / # ? or @ in the password percent-encoded."
    ) from None
_database["CONN_MAX_AGE"] = None
if not _url.startswith("postgres"):
    _database["ENGINE"] = "config.sqlite3"
    # Immediate transactions take the write lock first, so that writers queue and never deadlock.
    _database["OPTIONS"] = {
        "transaction_mode": "IMMEDIATE",
        # For opening the file. After that, a writer waits for as long as it takes.
        "timeout": 30,
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
    }
else:
    # A server that vanishes without a word is given up in seconds, and not in the kernel's quarter hour.
    _timeouts = {
        # For each of the host's addresses, and localhost has two.
        "connect_timeout": 3,
        "tcp_user_timeout": 15_000,
        "keepalives_idle": 5,
        "keepalives_interval": 5,
    }
    _database["OPTIONS"] = _timeouts | _database.get("OPTIONS", {})
    # Such cursors outlast a transaction, and behind PgBouncer the next one may get another connection.
    _database.setdefault("DISABLE_SERVER_SIDE_CURSORS", True)

DATABASES = {"default": _database}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"


# The mailbox that notices arrive in

WIDTHDESK_MAILBOX = parsed("WIDTHDESK_MAILBOX", parse_account, "")
WIDTHDESK_MAILBOX_SENDERS = parsed("WIDTHDESK_MAILBOX_SENDERS", parse_senders, "")
if WIDTHDESK_MAILBOX and not WIDTHDESK_MAILBOX_SENDERS:
    raise ImproperlyConfigured(
        "With WIDTHDESK_MAILBOX, set WIDTHDESK_MAILBOX_SENDERS to the addresses or domains that are read."
    )


# Workers and the schedule

# Whether a change queues its tasks at once. If not, they wait for beat.
WIDTHDESK_NUDGE_WORKERS = True

_broker_url = variable("CELERY_BROKER_URL")
WIDTHDESK_EMBEDDED_BROKER = None if _broker_url else HOME / "broker.sqlite3"
CELERY_BROKER_URL = _broker_url or f"sqla+sqlite:///{WIDTHDESK_EMBEDDED_BROKER}"
# Worker and beat wait for a broker that is down, however long.
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
if _broker_url.startswith("redis"):
    # With emulated acks, a worker that holds a message when Redis goes down crashes (kombu 5.7).
    # We need no redelivery: jobs live in our tables, and beat picks up what was lost.
    CELERY_BROKER_TRANSPORT_OPTIONS = {"ack_emulation": False}
# Left alone, kombu checks nothing of Redis's certificate, and not the name in RabbitMQ's.
CELERY_BROKER_USE_SSL = {
    "rediss": {"ssl_cert_reqs": "required", "ssl_check_hostname": True},
    "amqps": {"server_hostname": None},  # Kombu fills in the URL's.
}.get(_broker_url.partition(":")[0], False)
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
# Console mail is for reading, not for the log.
CELERY_WORKER_REDIRECT_STDOUTS = False

# File checks have a queue of their own, so that a long one need hold up nothing else.
CELERY_TASK_DEFAULT_QUEUE = variable("WIDTHDESK_QUEUE") or "widthdesk"
if "," in CELERY_TASK_DEFAULT_QUEUE:
    raise ImproperlyConfigured("WIDTHDESK_QUEUE holds a comma. Give one name, like widthdesk.")
WIDTHDESK_FILES_QUEUE = f"{CELERY_TASK_DEFAULT_QUEUE}-files"
CELERY_TASK_QUEUES = {
    name: {"exchange": name, "routing_key": name}
    for name in (CELERY_TASK_DEFAULT_QUEUE, WIDTHDESK_FILES_QUEUE)
}
CELERY_TASK_ROUTES = {"lookup.check_file": {"queue": WIDTHDESK_FILES_QUEUE}}

_beat_seconds = whole_number("WIDTHDESK_BEAT_SECONDS", 30, least=1, most=60)
_periodic_tasks = [
    "relief.tend_grants",
    "lookup.tend_checks",
    "core.send_mail",
    "core.deliver_webhooks",
    "core.heartbeat",
    "circulars.tell_approvers",
]
if WIDTHDESK_MAILBOX:
    _periodic_tasks.append("circulars.poll_mailbox")
if WIDTHDESK_EMBEDDED_BROKER:
    _periodic_tasks.append("config.sweep_broker")
# Beat keeps no file: every task finds its work in our tables, and all are due as soon as beat starts.
CELERY_BEAT_SCHEDULER = "celery.beat:Scheduler"
CELERY_BEAT_SCHEDULE = {
    task: {
        "task": task,
        "schedule": _beat_seconds,
        "last_run_at": datetime(2000, 1, 1, tzinfo=UTC),
        "options": {"expires": 10 * _beat_seconds},
    }
    for task in _periodic_tasks
}


# Mail

# Where links in mail lead.
WIDTHDESK_URL = (variable("WIDTHDESK_URL") or "http://127.0.0.1:8000").rstrip("/")

_mail_url = variable("EMAIL_URL")
try:
    _mail = Env.email_url_config(_mail_url or "consolemail://")
except (ImproperlyConfigured, ValueError):
    raise ImproperlyConfigured(
        "EMAIL_URL can't be read. Give one like smtp+tls://user:password@host:587, or none."
    ) from None
EMAIL_BACKEND = _mail["EMAIL_BACKEND"]
EMAIL_HOST = _mail["EMAIL_HOST"] or "localhost"
EMAIL_HOST_USER = _mail["EMAIL_HOST_USER"] or ""
EMAIL_HOST_PASSWORD = _mail["EMAIL_HOST_PASSWORD"] or ""
EMAIL_USE_TLS = _mail.get("EMAIL_USE_TLS", False)
EMAIL_USE_SSL = _mail.get("EMAIL_USE_SSL", False)
if EMAIL_USE_SSL:
    _usual_port = 465
elif EMAIL_USE_TLS:
    _usual_port = 587
else:
    _usual_port = 25
EMAIL_PORT = _mail["EMAIL_PORT"] or _usual_port
if EMAIL_USE_TLS and EMAIL_USE_SSL:
    raise ImproperlyConfigured("EMAIL_URL asks for both TLS and SSL. Give smtp+tls:// or smtp+ssl:// alone.")
EMAIL_FILE_PATH = _mail["EMAIL_FILE_PATH"]
EMAIL_TIMEOUT = 10
WIDTHDESK_SENDS_MAIL = not EMAIL_BACKEND.endswith(("console.EmailBackend", "dummy.EmailBackend"))
DEFAULT_FROM_EMAIL = parsed("WIDTHDESK_MAIL_FROM", parse_mailbox, "widthdesk@localhost")
# A shared mailbox that gets every notice. On the console, notices show even if no account has an address.
WIDTHDESK_DESK_EMAIL = variable("WIDTHDESK_DESK_EMAIL", "" if _mail_url else "desk@localhost")
if WIDTHDESK_DESK_EMAIL:
    WIDTHDESK_DESK_EMAIL = parsed("WIDTHDESK_DESK_EMAIL", parse_mailbox, "desk@localhost")


# Security

try:
    SECRET_KEY = variable("WIDTHDESK_SECRET_KEY") or stored_secret_key()
except OSError as error:
    raise unusable_home(error) from None

try:
    _site = urlsplit(WIDTHDESK_URL)
    _site.port  # noqa: B018 (raises for a bad one)
except ValueError:
    _site = urlsplit("")
if _site.scheme not in ("http", "https") or not _site.hostname:
    raise ImproperlyConfigured("WIDTHDESK_URL can't be read. Give one like https://widths.example.com.")
_hosts = variable("WIDTHDESK_ALLOWED_HOSTS") or "localhost,127.0.0.1,[::1]"
ALLOWED_HOSTS = [*_hosts.replace(",", " ").split(), _site.hostname]

# The production settings. `serve` speaks no TLS itself, so they imply a proxy in front of it.
WIDTHDESK_HTTPS = parsed("WIDTHDESK_HTTPS", parse_yes_no, "no")
WIDTHDESK_PROXIES = whole_number("WIDTHDESK_PROXIES", 1 if WIDTHDESK_HTTPS else 0)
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
CSRF_FAILURE_VIEW = "core.views.errors.stale_form"

WIDTHDESK_RATE_LIMIT = whole_number("WIDTHDESK_RATE_LIMIT", 6000)
WIDTHDESK_PRIVATE_WEBHOOKS = parsed("WIDTHDESK_PRIVATE_WEBHOOKS", parse_yes_no, "no")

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


# Accounts

AUTH_USER_MODEL = "core.User"
LOGIN_URL = "sign-in"
LOGIN_REDIRECT_URL = "/desk/"
LOGOUT_REDIRECT_URL = "/"
SESSION_COOKIE_AGE = 12 * 60 * 60
PASSWORD_RESET_TIMEOUT = 24 * 60 * 60

# Whom the sign-in page tells people to ask for an account.
WIDTHDESK_ACCOUNT_CONTACT = variable("WIDTHDESK_ACCOUNT_CONTACT").strip()
WIDTHDESK_PASSWORDS = parsed("WIDTHDESK_PASSWORDS", one_of("everyone", "firms", "off"), "everyone")

# Single sign-on. The provider is first asked when someone signs in, so it may be down at start-up.
WIDTHDESK_OIDC_ISSUER = parsed("WIDTHDESK_OIDC_ISSUER", parse_issuer, "")
WIDTHDESK_OIDC_DISCOVERY_QUERY = parsed("WIDTHDESK_OIDC_ISSUER", parse_discovery_query, "")
WIDTHDESK_OIDC_CLIENT_ID = variable("WIDTHDESK_OIDC_CLIENT_ID").strip()
WIDTHDESK_OIDC_CLIENT_SECRET = variable("WIDTHDESK_OIDC_CLIENT_SECRET").strip()
WIDTHDESK_OIDC_ROLES = parsed("WIDTHDESK_OIDC_ROLES", parse_roles, "")
WIDTHDESK_OIDC_ROLE_CLAIM = parsed("WIDTHDESK_OIDC_ROLE_CLAIM", str, "roles")
WIDTHDESK_OIDC_SCOPES = variable("WIDTHDESK_OIDC_SCOPES").replace(",", " ").split()

_needed = {
    "WIDTHDESK_OIDC_ISSUER": WIDTHDESK_OIDC_ISSUER,
    "WIDTHDESK_OIDC_CLIENT_ID": WIDTHDESK_OIDC_CLIENT_ID,
    "WIDTHDESK_OIDC_CLIENT_SECRET": WIDTHDESK_OIDC_CLIENT_SECRET,
    "WIDTHDESK_OIDC_ROLES": WIDTHDESK_OIDC_ROLES,
}
_missing = [name for name, value in _needed.items() if not value]
if _missing and any(_needed.values()):
    raise ImproperlyConfigured(f"Single sign-on is only partly set up. Set {listed(_missing)} too.")
if WIDTHDESK_PASSWORDS != "everyone" and not WIDTHDESK_OIDC_ISSUER:
    raise ImproperlyConfigured(
        f"With WIDTHDESK_PASSWORDS={WIDTHDESK_PASSWORDS} and no provider, staff couldn't sign in. "
        f"Set {listed(list(_needed))}, or leave passwords on."
    )

AUTHENTICATION_BACKENDS = [
    "axes.backends.AxesStandaloneBackend",
    "core.backends.AccountBackend" if WIDTHDESK_OIDC_ISSUER else "django.contrib.auth.backends.ModelBackend",
]
_VALIDATORS = "django.contrib.auth.password_validation"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"{_VALIDATORS}.MinimumLengthValidator", "OPTIONS": {"min_length": 12}},
    {"NAME": f"{_VALIDATORS}.UserAttributeSimilarityValidator"},
    {"NAME": f"{_VALIDATORS}.CommonPasswordValidator"},
    {"NAME": f"{_VALIDATORS}.NumericPasswordValidator"},
]

# By name and address together, so that a stranger can't lock an approver out before the open.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_CLIENT_IP_CALLABLE = "core.client_address.client_address"
AXES_LOCKOUT_CALLABLE = "core.views.accounts.locked_out"
AXES_DISABLE_ACCESS_LOG = True
AXES_ENABLE_ADMIN = False
AXES_VERBOSE = False


# The API

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["core.api.authentication.BearerToken"],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_RENDERER_CLASSES": ["core.api.formats.Renderer"],
    "DEFAULT_PARSER_CLASSES": ["core.api.formats.Parser"],
    "DEFAULT_PAGINATION_CLASS": "rest_framework.pagination.PageNumberPagination",
    "PAGE_SIZE": 100,
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "EXCEPTION_HANDLER": "core.api.exceptions.handle_exception",
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "core.api.formats.Lenient",
    # The schema describes the routes; OPTIONS does not.
    "DEFAULT_METADATA_CLASS": None,
    "URL_FORMAT_OVERRIDE": None,
    "TEST_REQUEST_DEFAULT_FORMAT": "json",
}
REST_KNOX = {"AUTH_HEADER_PREFIX": "Bearer", "TOKEN_TTL": None}

SPECTACULAR_SETTINGS = {
    "TITLE": "widthdesk",
    "DESCRIPTION": "Bid-ask width limits, relief and price bands. Money is a decimal string in every answer.",
    "VERSION": "1",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "COMPONENT_SPLIT_REQUEST": True,
    "SERVE_INCLUDE_SCHEMA": False,
    "SERVE_AUTHENTICATION": [],
    "POSTPROCESSING_HOOKS": [
        "drf_spectacular.hooks.postprocess_schema_enums",
        "lookup.api.event_schema.add_events_and_webhook",
    ],
}

# Other sites' pages may call the routes that need no token. The API never takes cookies.
_origins = parsed("WIDTHDESK_CORS_ORIGINS", parse_origins, "*")
CORS_ALLOW_ALL_ORIGINS = "*" in _origins
CORS_ALLOWED_ORIGINS = [each for each in _origins if each != "*"]
CORS_URLS_REGEX = (
    r"/api/v1/(width|apr|oepw|sheet|events|rulebook|schema|health|exchanges|closures)(/|\.csv)$"
    r"|/api/v1/((relief|breakers)/(\d+/)?|(circulars|classes)/([^/]+/)?|checks/([^/]+/(result/)?)?)$"
    r"|/api/v1/(relief-list|classes/[^/]+/history)(/|\.csv|\.xlsx)$"
    r"|/(relief\.csv|board\.csv|changes\.atom)$"
)
CORS_ALLOW_METHODS = ["GET", "POST", "DELETE"]
CORS_ALLOW_HEADERS = [
    "authorization",
    "content-type",
    "idempotency-key",
    "if-none-match",
    "x-check-key",
    "x-request-id",
]
CORS_EXPOSE_HEADERS = [
    "Content-Disposition",
    "ETag",
    "Location",
    "Retry-After",
    "X-Request-ID",
    "RateLimit-Limit",
    "RateLimit-Remaining",
    "RateLimit-Reset",
]

# Room for a full batch with every parameter given.
WIDTHDESK_MAX_JSON_BYTES = 8_000_000


# Logging

_level = parsed("WIDTHDESK_LOG_LEVEL", one_of("debug", "info", "warning", "error"), "warning").upper()
_format = parsed("WIDTHDESK_LOG_FORMAT", one_of("json", "text"), "text" if sys.stderr.isatty() else "json")

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"json": {"()": "core.logs.JsonFormatter"}, "text": {"()": "core.logs.TextFormatter"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": _format}},
    "root": {"handlers": ["stderr"], "level": _level},
    "loggers": {
        "django": {"handlers": [], "level": _level},
        # Its warnings are every 4xx, with the path. core.middleware.request_log has them, without it.
        "django.request": {"level": "ERROR"},
        # At debug level these print statements with their values.
        "django.db.backends": {"level": "WARNING"},
        # At debug level this prints what it sends and gets.
        "imapclient": {"level": "WARNING"},
        # Their complaints are about a user's file, and the user is told.
        "pdfminer": {"level": "ERROR"},
        "fastexcel": {"level": "ERROR"},
    },
}


# File checks

_MB = 2**20

# Web servers and workers on several machines must share this folder.
WIDTHDESK_UPLOAD_DIR = Path(os.environ.get("WIDTHDESK_UPLOAD_DIR") or HOME / "uploads")
# Path.exists and Path.is_dir would raise where permission is lacking.
if os.path.exists(WIDTHDESK_UPLOAD_DIR) and not os.path.isdir(WIDTHDESK_UPLOAD_DIR):  # noqa: PTH110, PTH112
    raise ImproperlyConfigured(f"WIDTHDESK_UPLOAD_DIR, {WIDTHDESK_UPLOAD_DIR}, is a file. Name a folder.")
WIDTHDESK_UPLOAD_DAYS = whole_number("WIDTHDESK_UPLOAD_DAYS", 7, most=100_000)

WIDTHDESK_UPLOAD_BYTES = whole_number("WIDTHDESK_UPLOAD_MB", 1024) * _MB
WIDTHDESK_UNPACKED_BYTES = whole_number("WIDTHDESK_UNPACKED_MB", 10 * 1024) * _MB
WIDTHDESK_GUEST_UPLOAD_BYTES = whole_number("WIDTHDESK_GUEST_UPLOAD_MB", 10) * _MB
WIDTHDESK_GUEST_UNPACKED_BYTES = whole_number("WIDTHDESK_GUEST_UNPACKED_MB", 100) * _MB
# For the files and results of all who are not signed in, together.
WIDTHDESK_GUEST_STORAGE_BYTES = whole_number("WIDTHDESK_GUEST_STORAGE_MB", 5 * 1024) * _MB

# Keep it below the number of checks that the workers can run at once.
WIDTHDESK_CHECKS_PER_SENDER = whole_number("WIDTHDESK_CHECKS_PER_SENDER", 1, least=1)

# A running check that gives no sign of life for this long is started again.
WIDTHDESK_CHECK_STALL_SECONDS = whole_number("WIDTHDESK_CHECK_STALL_SECONDS", 60, least=1, most=10**9)


# The desk

# The exchange that is meant where none is named.
WIDTHDESK_EXCHANGE = parsed("WIDTHDESK_EXCHANGE", parse_exchange, CBOE)

# Whether a change to the past takes effect before its second person has seen it, or after.
WIDTHDESK_BACKDATING = parsed("WIDTHDESK_BACKDATING", one_of("countersign", "approve"), "countersign")

# Past these, an approver must acknowledge a warning.
WIDTHDESK_UNUSUAL_MULTIPLE = parsed("WIDTHDESK_UNUSUAL_MULTIPLE", parse_multiple, 5)
WIDTHDESK_UNUSUAL_WIDTH_FACTOR = parsed("WIDTHDESK_UNUSUAL_WIDTH_FACTOR", parse_multiple, 10)
WIDTHDESK_UNUSUAL_DAYS = whole_number("WIDTHDESK_UNUSUAL_DAYS", 366, least=1)

# Printed circulars go out under this name.
WIDTHDESK_OPERATOR = variable("WIDTHDESK_OPERATOR").strip() or "widthdesk"

# The grid editor sends three fields a tier, and a circular can have thousands of tiers.
DATA_UPLOAD_MAX_NUMBER_FIELDS = 20_000


# The page of each type of record, by URL name.
WIDTHDESK_RECORD_PAGES = {
    "arrival": "desk-arrival",
    "backdated_breaker": "desk-backdated_breaker",
    "backdated_closure": "desk-backdated_closure",
    "backdated_withdrawal": "desk-backdated_withdrawal",
    "breaker": "desk-breaker",
    "circular": "circular",
    "class": "desk-class",
    "draft": "desk-draft",
    "proposal": "desk-proposal",
    "relief": "desk-relief",
    "root": "desk-root",
    "webhook": "desk-webhook",
}

# The topics that a webhook can be limited to. Each has a label, and the prefixes of its kinds of event.
WIDTHDESK_EVENT_TOPICS = {
    "relief": ("Relief", ["relief"]),
    "circulars": ("Circulars and notices", ["circular"]),
    "breakers": ("Breakers", ["breaker"]),
    "reference": ("Classes, roots and closures", ["class", "root", "closure", "reference"]),
}


# Nothing of ours reads these two. They are released, so they stay for programs that do.
WIDTHDESK_CELERY_APP = "config.celery.app"
WIDTHDESK_DESK_GRANTS = "circulars.review.desk_grants"
