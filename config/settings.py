"""Every setting, driven by the environment. docs/settings.md lists the variables."""

import secrets
from datetime import timedelta
from importlib.resources import files
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import django_stubs_ext
import environ
import platformdirs
from django.core.exceptions import ImproperlyConfigured

from config import environment
from config.data_folder import stored_secret

django_stubs_ext.monkeypatch()


# A wheel carries templates/ and static/ inside this package; a checkout has them beside it.
_PACKAGE = Path(__file__).resolve().parent
_ASSETS = _PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent

DATA_DIR = Path(environment.text("FMECA_DATA_DIR") or platformdirs.user_data_dir("fmeca", False)).expanduser()
DEBUG = environment.flag("FMECA_DEBUG")

DATABASES: dict[str, dict[str, Any]]
if environment.flag("FMECA_NO_DATA"):
    SECRET_KEY = secrets.token_urlsafe(50)
    DATABASES = {"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": ":memory:"}}
elif _database := environment.database("DATABASE_URL"):
    SECRET_KEY = environment.text("FMECA_SECRET_KEY") or stored_secret(DATA_DIR)
    DATABASES = {"default": _database}
else:
    _stored = stored_secret(DATA_DIR)
    SECRET_KEY = environment.text("FMECA_SECRET_KEY") or _stored
    DATABASES = {"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": DATA_DIR / "fmeca.sqlite3"}}
DATABASES["default"] |= {"CONN_MAX_AGE": 300, "CONN_HEALTH_CHECKS": True}
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    DATABASES["default"]["OPTIONS"] = {
        # In the default mode, a transaction that reads and then writes fails at once if another is writing.
        "transaction_mode": "IMMEDIATE",
        "timeout": 20,
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
    }
else:
    DATABASES["default"]["OPTIONS"] = {"connect_timeout": 5} | DATABASES["default"].get("OPTIONS", {})
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

# Links in mail are built from BASE_URL and never from the Host header, so any host name is safe by default.
BASE_URL = environment.address("FMECA_BASE_URL", "https", "http").rstrip("/")
ALLOWED_HOSTS = environment.text("FMECA_ALLOWED_HOSTS").replace(",", " ").split() or ["*"]
# `fmeca serve` puts its --host here.
LISTEN_HOST = ""
TRUSTED_PROXY = environment.text("FMECA_TRUSTED_PROXY")
_base = urlsplit(BASE_URL)
if _base.path:
    raise ImproperlyConfigured("FMECA_BASE_URL must have no path, as in https://fmeca.example.org.")
CSRF_TRUSTED_ORIGINS = [f"{_base.scheme}://{_base.netloc}"] if BASE_URL else []
# Many plant networks have plain HTTP only, so all that needs HTTPS hangs on the address.
HTTPS = _base.scheme == "https"
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT = HTTPS
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = HTTPS
SECURE_HSTS_SECONDS = 365 * 24 * 3600 if HTTPS else 0
SECURE_SSL_HOST = _base.netloc or None
SECURE_REDIRECT_EXEMPT = ["^healthz$", "^readyz$"]
SESSION_COOKIE_NAME = "fmeca_session"
CSRF_COOKIE_NAME = "fmeca_csrf"
CSRF_FAILURE_VIEW = "fmeca.web.error_views.expired_form"
# Browsers ignore this header over plain HTTP, and log an error about it.
SECURE_CROSS_ORIGIN_OPENER_POLICY = "same-origin" if HTTPS else None

_mail = environment.address("EMAIL_URL", "smtp+tls", *environ.Env.EMAIL_SCHEMES)
MAIL_ENABLED = bool(_mail and BASE_URL)
if MAIL_ENABLED:
    globals().update(environ.Env.email_url_config(_mail))
DEFAULT_FROM_EMAIL = environment.text("FMECA_MAIL_FROM") or f"fmeca@{_base.hostname or 'localhost'}"
EMAIL_TIMEOUT = 10

# A backup holds these apps' tables. The others keep only sessions and counts of wrong passwords.
STORED_APPS = ["fmeca", "fuzzy", "reliability"]
INSTALLED_APPS = [
    *STORED_APPS,
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
    "axes",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "rest_framework",
]
MIDDLEWARE = [
    "fmeca.web.middleware.request_id_middleware",
    "fmeca.web.middleware.browser_language_middleware",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "config.headers.protect_pages",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "fmeca.web.middleware.user_preferences_middleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "axes.middleware.AxesMiddleware",
]
ROOT_URLCONF = "config.urls"
WSGI_APPLICATION = "config.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [_ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": [
                "django.templatetags.i18n",
                "django.templatetags.static",
                "fmeca.web.templatetags.actions",
                "fmeca.web.templatetags.figures",
                "fmeca.web.templatetags.navigation",
                "fmeca.web.templatetags.scores",
            ],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    }
]
FORM_RENDERER = "fmeca.web.forms.FormRenderer"

# Static files are served from where they are installed, so there is no collectstatic step.
STATIC_URL = "/static/"
STATICFILES_DIRS = [_ASSETS / "static", ("plotly", str(files("plotly") / "package_data"))]
WHITENOISE_USE_FINDERS = True

AUTH_USER_MODEL = "fmeca.User"
AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator"},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
]
LOGIN_URL = LOGOUT_REDIRECT_URL = "sign-in"
LOGIN_REDIRECT_URL = "home"
# Name and address together: one person's mistakes must not lock out a room behind one address.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_USERNAME_CALLABLE = "fmeca.web.authentication.throttled_name"
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_LOCKOUT_TEMPLATE = "accounts/locked_out.html"
AXES_DISABLE_ACCESS_LOG = True

OIDC: dict[str, Any] = {
    "issuer": environment.address("FMECA_OIDC_ISSUER", "https", "http").rstrip("/"),
    "client_id": environment.text("FMECA_OIDC_CLIENT_ID"),
    "client_secret": environment.text("FMECA_OIDC_CLIENT_SECRET"),
    "name": environment.text("FMECA_OIDC_NAME"),
    "new_accounts": environment.choice("FMECA_OIDC_NEW_ACCOUNTS", "invited", "anyone") == "anyone",
}
if OIDC["issuer"] and not OIDC["client_id"]:
    raise ImproperlyConfigured("FMECA_OIDC_ISSUER needs FMECA_OIDC_CLIENT_ID too.")

LANGUAGES = [("en-gb", "English"), ("fr", "Français")]
LANGUAGE_CODE = {"en": "en-gb", "fr": "fr"}[environment.choice("FMECA_LANGUAGE", "en", "fr")]
LANGUAGE_COOKIE_NAME = "fmeca_language"
LOCALE_PATHS = [_PACKAGE / "locale"]
TIME_ZONE = environment.time_zone("FMECA_TIME_ZONE")
DATA_UPLOAD_MAX_NUMBER_FIELDS = 5000

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "fmeca.api.authentication.BearerAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["fmeca.api.authentication.IsUserWithinTokenScope"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_PARSER_CLASSES": ["fmeca.api.parsers.JsonParser", "rest_framework.parsers.FormParser"],
    "DEFAULT_PAGINATION_CLASS": "fmeca.api.pagination.Pagination",
    "DEFAULT_SCHEMA_CLASS": "fmeca.api.schema.Schema",
    # No OPTIONS: the OpenAPI document describes the routes, and not all have the serializer that it would need.
    "DEFAULT_METADATA_CLASS": None,
    "EXCEPTION_HANDLER": "fmeca.api.errors.handle_exception",
    "COERCE_DECIMAL_TO_STRING": False,
    "TEST_REQUEST_DEFAULT_FORMAT": "json",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "FMECA Workbench",
    "DESCRIPTION": "Send `Authorization: Bearer TOKEN`. Make a token on your account page.",
    "VERSION": "1",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "COMPONENT_SPLIT_REQUEST": True,
    # Choices stay beside their field, instead of becoming shared components with generated names.
    "POSTPROCESSING_HOOKS": [],
    "SERVE_INCLUDE_SCHEMA": False,
    "SWAGGER_UI_SETTINGS": {"deepLinking": False, "validatorUrl": None},
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
}

REDIS_URL = environment.address("REDIS_URL", "redis", "rediss")
CELERY_BROKER_URL = REDIS_URL or "memory://"
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
# With the defaults a silent broker holds a publisher for over 40 s. The sweep redoes what is not sent.
CELERY_TASK_PUBLISH_RETRY = False
CELERY_BROKER_CONNECTION_TIMEOUT = 2
CELERY_BROKER_TRANSPORT_OPTIONS = {
    "socket_connect_timeout": 2,
    "socket_timeout": 5,
    # Acknowledgements stay inside the worker. One that timed out on its way to Redis would hold a prefetch slot
    # for ever, and the worker would take no more tasks. The sweep redoes what a dead worker had taken.
    "ack_emulation": False,
}
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_BEAT_SCHEDULE_FILENAME = str(DATA_DIR / "beat-schedule")
CELERY_BEAT_SYNC_EVERY = 1
CELERY_BEAT_SCHEDULE = {
    task: {"task": task, "schedule": seconds, "options": {"expires": seconds}}
    for task, seconds in {
        "fmeca.sweep": 15,
        "reliability.sweep": 30,
        "fmeca.sweep_imports": 15,
        "fmeca.remind": 15 * 60,
    }.items()
}

_LOG_LEVEL = environment.choice("FMECA_LOG_LEVEL", "warning", "info", "error").upper()
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        "plain": {
            "()": "fmeca.core.logs.Formatter",
            "fmt": "{asctime} {levelname} [{request_id}] {name}: {message}",
            "style": "{",
        }
    },
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["console"], "level": _LOG_LEVEL},
    "loggers": {
        "django": {"handlers": [], "level": "WARNING"},
        "axes": {"level": "WARNING"},
        # Refusals are routine.
        "django.request": {"level": "ERROR"},
        "waitress.queue": {"level": "ERROR"},
    },
}
