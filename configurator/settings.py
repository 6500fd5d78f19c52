"""All settings come from the environment; docs/deployment.md lists them."""

import secrets
from pathlib import Path

from configurator.runtime import addresses
from configurator.runtime.environment import bracketed, env, is_loopback, own_host, verifying
from configurator.security.secret import stored_secret
from engine.compilers.join import DEFAULT_BUDGET

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries templates/ and static/ inside the package; a checkout has them beside it.
_INSTALLED = (_PACKAGE / "templates").is_dir()
ASSETS = _PACKAGE if _INSTALLED else _PACKAGE.parent
_DEFAULT_DATA_DIR = Path.home() / ".local/share/varitab" if _INSTALLED else _PACKAGE.parent / "data"
DATA_DIR = Path(env.str("DATA_DIR", "") or _DEFAULT_DATA_DIR).expanduser().resolve()

if env.bool("VARITAB_STATELESS", False):
    SECRET_KEY = secrets.token_urlsafe(50)
else:
    DATA_DIR.mkdir(mode=0o700, parents=True, exist_ok=True)
    SECRET_KEY = env.str("SECRET_KEY", "") or stored_secret(DATA_DIR)

DEBUG = False
_LOOPBACK = ["localhost", "127.0.0.1", "[::1]"]
if is_loopback(own_host()):
    _LOOPBACK.append(bracketed(own_host()))
_NAMED_HOSTS = [host.strip() for host in env.list("ALLOWED_HOSTS", default=[])]
ALLOWED_HOSTS = _NAMED_HOSTS or _LOOPBACK
HTTPS = env.bool("HTTPS", not all(map(is_loopback, ALLOWED_HOSTS)))
PROXIES = env.int("PROXIES", int(HTTPS))
SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = HTTPS
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = HTTPS
SECURE_HSTS_SECONDS = 31_536_000 if HTTPS else 0
SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https") if HTTPS else None

SITE_URL = addresses.own_origin(_NAMED_HOSTS, HTTPS)
if _site_url := env.str("SITE_URL", ""):
    SITE_URL = addresses.origin("SITE_URL", _site_url)
EMBED_ORIGINS = [addresses.origin("EMBED_ORIGINS", own) for own in env.list("EMBED_ORIGINS", default=[]) if own.strip()]
# A listed site may send neither cookies nor a key, so its scripts get only what anyone gets.
CORS_ALLOWED_ORIGINS = EMBED_ORIGINS
CORS_URLS_REGEX = r"^/api/v1/(products|products/[^/]+/(configure|repairs|quotes)|quotes/[^/]+)$"
CORS_ALLOW_METHODS = ["GET", "POST"]
CORS_ALLOW_HEADERS = ["content-type"]

EMAIL_URL = env.str("EMAIL_URL", "")
if EMAIL_URL:
    globals().update(addresses.mail_server(EMAIL_URL))
SALES_EMAIL = [own.strip() for own in env.list("SALES_EMAIL", default=[]) if own.strip()]
DEFAULT_FROM_EMAIL = env.str("EMAIL_FROM", "") or next(iter(SALES_EMAIL), addresses.own_mailbox(SITE_URL))
WEBHOOK_URL, WEBHOOK_SECRET = env.str("WEBHOOK_URL", ""), env.str("WEBHOOK_SECRET", "")
if WEBHOOK_URL:
    addresses.check_webhook(WEBHOOK_URL, WEBHOOK_SECRET)
EMAIL_TIMEOUT = WEBHOOK_TIMEOUT = 15

JOIN_BUDGET = env.int("JOIN_BUDGET", DEFAULT_BUDGET)
JOB_SECONDS = env.float("JOB_SECONDS", 600)
JOB_SILENCE_SECONDS = env.float("JOB_SILENCE_SECONDS", 20)
QUESTION_SECONDS = env.float("QUESTION_SECONDS", 15)
CACHED_VERSIONS = env.int("CACHED_VERSIONS", 8)

INSTALLED_APPS = [
    "configurator",
    "catalog",
    "django.contrib.admin",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "corsheaders",
    "django_htmx",
    "ninja",
]
MIDDLEWARE = [
    "configurator.security.middleware.health_check",
    "django.middleware.security.SecurityMiddleware",
    "corsheaders.middleware.CorsMiddleware",
    "django.middleware.gzip.GZipMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "configurator.security.middleware.content_security_policy",
    "configurator.security.middleware.request_limits",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
]
ROOT_URLCONF = "configurator.urls"
WSGI_APPLICATION = "configurator.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS / "templates"],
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
STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSETS / "static"]
WHITENOISE_USE_FINDERS = True

DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
if env.str("DATABASE_URL", ""):
    DATABASES = {"default": env.db("DATABASE_URL")}
else:
    DATABASES = {"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": DATA_DIR / "varitab.sqlite3"}}
DATABASES["default"].update(CONN_MAX_AGE=300, CONN_HEALTH_CHECKS=True)
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # Beside a worker, readers need WAL, and writers must take their lock at the start of a transaction.
    DATABASES["default"]["OPTIONS"] = {
        "init_command": "PRAGMA journal_mode=WAL",
        "transaction_mode": "IMMEDIATE",
        "timeout": 60,
    }

DATA_UPLOAD_MAX_MEMORY_SIZE = 2_000_000
DATA_UPLOAD_MAX_NUMBER_FILES = 500  # each may hold a file descriptor
DATA_UPLOAD_MAX_NUMBER_FIELDS = 20_000
LOGIN_URL, LOGOUT_REDIRECT_URL = "login", "products"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("MinimumLength", "CommonPassword", "NumericPassword")
]
LANGUAGE_CODE = "en"
LOCALE_PATHS = [_PACKAGE / "locale"]
TIME_ZONE = env.str("TIME_ZONE", "UTC")

BROKER_SOCKET = DATA_DIR / "broker.sock"
CELERY_BROKER_URL = verifying(env.str("REDIS_URL", "")) or f"redis+socket://{BROKER_SOCKET}"
# Without these, publishing to a broker that has gone silent blocks for good.
CELERY_BROKER_TRANSPORT_OPTIONS = {"socket_timeout": 3, "socket_connect_timeout": 2}
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_TASK_IGNORE_RESULT = True
# The engine watches the clock itself. These two stop what it cannot see, such as a reader.
CELERY_TASK_SOFT_TIME_LIMIT = JOB_SECONDS + 15
CELERY_TASK_TIME_LIMIT = JOB_SECONDS + 45
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_WORKER_MAX_MEMORY_PER_CHILD = 400_000
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_WORKER_HIJACK_ROOT_LOGGER = False

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["stderr"], "level": env.str("LOG_LEVEL", "WARNING")},
    "loggers": {"django.request": {"level": "ERROR"}},
}
