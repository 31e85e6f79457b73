"""Settings. Everything that differs between installations comes from the environment."""

import os
from datetime import timedelta

from toe import environment
from toe.local.home import Home
from toe.market.time import BRUSSELS

_home = Home.from_environment()

PRODUCTION = environment.flag("TOE_PRODUCTION")
if PRODUCTION:
    environment.require_safe_for_production()
    # A proxy ends TLS, and must set this header itself whatever the client sent.
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

SECRET_KEY = os.environ.get("TOE_SECRET_KEY", "")
DEBUG = False
ALLOWED_HOSTS = environment.names("TOE_ALLOWED_HOSTS") or ["localhost", "127.0.0.1", "[::1]"]

# Lowest first. Their `graphql`, `tables` and `tasks` modules are discovered in this order.
TOE_APPS = ["toe", "toe.tables", "toe.parties", "registration", "activation", "settlement"]
INSTALLED_APPS = [
    *TOE_APPS,
    "unfold",
    "unfold.contrib.simple_history",
    # The routes find the admin's modules. Commands and workers, which need none of them, start in half the time.
    "django.contrib.admin.apps.SimpleAdminConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.postgres",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "axes",
    "graphene_django_graphiql_static",
    "pgtrigger",
    "simple_history",
]
MIDDLEWARE = [
    "toe.core.requests.stamp_requests",
    "toe.core.monitoring.answer_monitors",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "toe.api.lanes.take_turns",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "axes.middleware.AxesMiddleware",
]
ROOT_URLCONF = "toe.urls"
WSGI_APPLICATION = "toe.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ]
        },
    }
]

DATABASES = {"default": environment.database(os.environ.get("DATABASE_URL") or _home.database_url)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

LOGIN_URL = LOGOUT_REDIRECT_URL = "login"
LOGIN_REDIRECT_URL = "home"
AUTH_USER_MODEL = "parties.User"
AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_LOCKOUT_TEMPLATE = "parties/locked_out.html"
AXES_ENABLE_ADMIN = False
# By name and not by address: behind a proxy everybody has the same address, and a guesser has many.
AXES_LOCKOUT_PARAMETERS = ["username"]
SILENCED_SYSTEM_CHECKS = ["axes.W006"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 12}},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
]

LANGUAGE_CODE = "en"
USE_I18N = False
TIME_ZONE = BRUSSELS.key
FORMAT_MODULE_PATH = "toe.formats"

# Served from the installed packages, so there is no step that collects them.
STATIC_URL = "/static/"
WHITENOISE_USE_FINDERS = True

CELERY_BROKER_URL, REDIS_URL = environment.redis_urls(os.environ.get("REDIS_URL") or _home.redis_url)
CELERY_BROKER_TRANSPORT_OPTIONS = {"global_keyprefix": "toe:"}
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_TASK_IGNORE_RESULT = True
CELERY_TASK_DEFAULT_QUEUE = "live"
CELERY_TASK_ROUTES = {"settlement.tasks.sweep*": {"queue": "live"}, "settlement.tasks.*": {"queue": "settlement"}}
CELERY_TASK_ROUTES["toe.tables.tasks.advance_upload"] = {"queue": "settlement"}
CELERY_DB_REUSE_MAX = 1000
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_TIMEZONE = TIME_ZONE

SETTLEMENT_PROCESSES = environment.whole_number("TOE_SETTLEMENT_PROCESSES", min(os.cpu_count() or 1, 8))
SETTLEMENT_CHUNK_POINTS = environment.whole_number("TOE_SETTLEMENT_CHUNK_POINTS", 500)

READS_PER_MINUTE = environment.whole_number("TOE_READS_PER_MINUTE", 1200)
MUTATIONS_PER_MINUTE = environment.whole_number("TOE_MUTATIONS_PER_MINUTE", 1200)

# A document of 10 MB, in Base64.
DATA_UPLOAD_MAX_MEMORY_SIZE = 16 * 2**20
DATA_UPLOAD_MAX_NUMBER_FIELDS = 5000

WEBHOOKS_ALLOW_PRIVATE = environment.flag("TOE_WEBHOOKS_ALLOW_PRIVATE")
METRICS_TOKEN = os.environ.get("TOE_METRICS_TOKEN", "")

SIMPLE_HISTORY_REVERT_DISABLED = True

_TEAL = "f0fdfa ccfbf1 99f6e4 5eead4 2dd4bf 14b8a6 0f766e 115e59 134e4a 0f3d3a 042f2e"
UNFOLD = {
    "SITE_TITLE": "toe",
    "SITE_HEADER": "Transfer of Energy",
    "SITE_URL": None,
    "SIDEBAR": {"navigation": "toe.core.admin.menu.navigation"},
    "DASHBOARD_CALLBACK": "toe.core.admin.todo.dashboard",
    "SITE_ICON": f"{STATIC_URL}toe/icon.svg",
    "SITE_FAVICONS": [{"rel": "icon", "type": "image/svg+xml", "href": f"{STATIC_URL}toe/icon.svg"}],
    "STYLES": [f"{STATIC_URL}toe/shared.css", f"{STATIC_URL}toe/chart.css"],
    "COLORS": {
        "primary": {
            str(shade): f"#{colour}"
            for shade, colour in zip((50, *range(100, 1000, 100), 950), _TEAL.split(), strict=True)
        }
    },
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"json": {"()": "toe.core.logs.Formatter"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "json"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "toe.core.requests": {"level": "INFO"},
        # Each request has its own line already, so only those that fail need another.
        "django.request": {"level": "ERROR"},
        "gunicorn.error": {"handlers": [], "propagate": True},
    },
}
