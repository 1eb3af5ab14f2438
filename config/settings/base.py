"""Apps, middleware, templates and static files."""

from pathlib import Path

from config.settings.environment import HOME
from config.settings.parsing import yes_or_no

WIDTHDESK_HOME = HOME
DEBUG = yes_or_no("WIDTHDESK_DEBUG")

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
    "django_htmx",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "knox",
    "rest_framework",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "core.serving.request_log.RequestLog",
    "core.serving.database.DatabaseGuard",
    "core.serving.rate_limit.RateLimit",
    "core.serving.api_shortcut.ApiShortcut",
    # Only pages go further.
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "axes.middleware.AxesMiddleware",
]
ROOT_URLCONF = "config.urls"
WSGI_APPLICATION = "config.wsgi.application"

_PACKAGE = Path(__file__).resolve().parent.parent
# The wheel carries the templates inside this package. A checkout's own folder is the fresher one.
_IN_CHECKOUT = (_PACKAGE.parent / "manage.py").exists()
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [(_PACKAGE.parent if _IN_CHECKOUT else _PACKAGE) / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": ["core.templatetags.figures"],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    }
]
FORM_RENDERER = "core.forms.Renderer"

STATIC_URL = "/static/"
WHITENOISE_USE_FINDERS = True

TIME_ZONE = "America/Chicago"
USE_TZ = True
USE_I18N = False
