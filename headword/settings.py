"""Django's settings. What differs between installations comes from the environment (docs/admin/deployment.md)."""

import os
from pathlib import Path
from typing import Any
from urllib.parse import unquote

import django_stubs_ext

from headword import environment as env
from jobs.registry import QUEUES

# Lets Django's classes take type parameters at run time.
django_stubs_ext.monkeypatch()

HEADWORD_HOME = env.home()
SECRET_KEY = env.secret_key(HEADWORD_HOME)
DEBUG = env.flag("HEADWORD_DEBUG")

INSTALLED_APPS = [
    "headword",
    "headword.accounts",
    "annotate",
    "annotate.dictionary",
    "annotate.morphology",
    "annotate.transfer",
    "annotate.teams",
    "annotate.review",
    "annotate.search",
    "annotate.beside",
    "annotate.edition",
    "annotate.progress",
    "annotate.grammar",
    "annotate.expressions",
    "lexicon",
    "jobs",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "django.contrib.admin",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "headword.middleware.content_security_policy",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
]
ROOT_URLCONF = "headword.urls"
WSGI_APPLICATION = "headword.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [env.ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "annotate.views.context.navigation",
            ]
        },
    }
]
LANGUAGE_CODE = "en"
TIME_ZONE = env.text("HEADWORD_TIME_ZONE", "UTC")

# Data

DATABASES = {"default": env.database(HEADWORD_HOME)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
# Uploads and models. They have no URL of their own: a view checks access and then sends the file.
MEDIA_ROOT = Path(env.text("HEADWORD_FILES") or HEADWORD_HOME / "files").expanduser().resolve()
STORAGES = {
    "default": {"BACKEND": "headword.storage.Storage"},
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}
DATA_UPLOAD_MAX_NUMBER_FILES = 2000

# Static files are served from where they lie. Modules import each other by plain names, which cannot carry a hash,
# so browsers check each file's ETag on every load and never mix two releases.
STATIC_URL = "/static/"
STATICFILES_DIRS = [env.ASSETS / "static"]
WHITENOISE_USE_FINDERS = True
WHITENOISE_MAX_AGE = 0
WHITENOISE_ALLOW_ALL_ORIGINS = False

# Numba keeps compiled code beside the source, which a system-wide installation does not allow.
if not os.access(env.PACKAGE, os.W_OK):
    os.environ.setdefault("NUMBA_CACHE_DIR", str(HEADWORD_HOME / "compiled"))

# Training leaves half the cores to the web server.
os.environ.setdefault("OMP_NUM_THREADS", str(max(1, (os.cpu_count() or 1) // 2)))

# Access

SESSION_ENGINE = "headword.accounts.sessions"
AUTHENTICATION_BACKENDS = ["headword.accounts.sessions.ModelBackend"]
LOGIN_URL = "login"
LOGIN_REDIRECT_URL = "/"
LOGOUT_REDIRECT_URL = "login"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
CONTENT_SECURITY_POLICY = (
    "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; form-action 'self'; "
    "frame-ancestors 'none'"
)

# The address that people type, when Headword runs behind a reverse proxy.
_public = env.url("HEADWORD_URL", "https", "http")
HEADWORD_URL = f"{_public.scheme}://{_public.netloc}" if _public else ""
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", *env.text("HEADWORD_ALLOWED_HOSTS").replace(",", " ").split()]
if _public:
    ALLOWED_HOSTS.append(f"[{_public.hostname}]" if "[" in _public.netloc else str(_public.hostname))
    CSRF_TRUSTED_ORIGINS = [HEADWORD_URL]
if _public and _public.scheme == "https":
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_SSL_HOST = _public.netloc
    SECURE_REDIRECT_EXEMPT = [r"^healthz$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

# E-mail is optional: without it, managers copy invitation and reset links by hand.

_mail = env.url("EMAIL_URL", "smtp+tls", "smtps", "smtp")
EMAIL_ENABLED = _mail is not None
DEFAULT_FROM_EMAIL = SERVER_EMAIL = env.text("EMAIL_FROM", f"headword@{_public.hostname if _public else 'localhost'}")
if _mail:
    EMAIL_HOST = _mail.hostname
    EMAIL_PORT = _mail.port or {"smtp": 25, "smtps": 465, "smtp+tls": 587}[_mail.scheme]
    EMAIL_HOST_USER = unquote(_mail.username or "")
    EMAIL_HOST_PASSWORD = unquote(_mail.password or "")
    EMAIL_USE_SSL = _mail.scheme == "smtps"
    EMAIL_USE_TLS = _mail.scheme == "smtp+tls"
    EMAIL_TIMEOUT = 10
else:
    EMAIL_BACKEND = "django.core.mail.backends.dummy.EmailBackend"

# The API

REST_FRAMEWORK: dict[str, Any] = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "annotate.api.authentication.TokenAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["annotate.api.base.RulePermission"],
    "DEFAULT_PAGINATION_CLASS": "annotate.api.base.Pages",
    "DEFAULT_PARSER_CLASSES": ["annotate.api.base.JsonParser"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "EXCEPTION_HANDLER": "annotate.api.base.exception_handler",
    "TEST_REQUEST_DEFAULT_FORMAT": "json",
}
SPECTACULAR_SETTINGS: dict[str, Any] = {
    "TITLE": "Headword",
    "DESCRIPTION": "Link every word of a corpus to its dictionary entry. Programs send `Authorization: Token …`.",
    "VERSION": "1",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "COMPONENT_SPLIT_REQUEST": True,
    "ENUM_NAME_OVERRIDES": {"SideEnum": "annotate.search.query.Side"},
    "SERVE_INCLUDE_SCHEMA": False,
}

# Background work. Jobs live in the database, so a message is only a wake-up call and may be lost.

REDIS_URL = env.redis_url()
CELERY_BROKER_URL = REDIS_URL or "filesystem://localhost"
CELERY_BROKER_TRANSPORT_OPTIONS: dict[str, Any]
if REDIS_URL:
    CELERY_BROKER_TRANSPORT_OPTIONS = {"socket_connect_timeout": 2, "socket_timeout": 10, "socket_keepalive": True}
else:
    CELERY_BROKER_TRANSPORT = "jobs.spool:Transport"
    CELERY_BROKER_TRANSPORT_OPTIONS = {
        "data_folder_in": str(HEADWORD_HOME / "broker"),
        "polling_interval": 0.1,
    }
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_TASK_IGNORE_RESULT = True
CELERY_TASK_DEFAULT_QUEUE = QUEUES[0]
CELERY_TASK_QUEUES = {queue: {"exchange": queue, "routing_key": queue} for queue in QUEUES}
CELERY_WORKER_POOL = "solo"
CELERY_WORKER_HIJACK_ROOT_LOGGER = CELERY_WORKER_REDIRECT_STDOUTS = False
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_WORKER_PREFETCH_MULTIPLIER = 1

LOG_LEVEL = env.text("HEADWORD_LOG_LEVEL", "WARNING").upper()
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"line": {"format": "{asctime} {levelname} {name}: {message}", "style": "{"}},
    "filters": {"brief": {"()": "headword.outages.Brief"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "line", "filters": ["brief"]}},
    "root": {"handlers": ["stderr"], "level": LOG_LEVEL},
    "loggers": {"django": {"handlers": [], "level": "NOTSET"}, "django.request": {"level": "ERROR"}},
}
