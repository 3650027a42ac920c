"""Settings for every role. Those read from the environment are listed in docs/operators/settings.md."""

import re
from datetime import timedelta
from ipaddress import ip_network
from pathlib import Path
from urllib.parse import urlsplit

import django_stubs_ext
from django.core.exceptions import ImproperlyConfigured

from portal import environment, logs
from portal.settings.office import UNFOLD as UNFOLD
from portal.settings.proposals import PROPOSAL_PROCEDURES as PROPOSAL_PROCEDURES
from trading.exchange.cqg.config import is_safe_url

django_stubs_ext.monkeypatch()
env = environment.read()

# A wheel carries templates, static files and translations inside the package; a checkout, beside it.
_PACKAGE = Path(__file__).resolve().parent.parent
ASSETS_DIR = _PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent

# The installation

SANDBOX = env.bool("PORTAL_SANDBOX", False)
if not SANDBOX:
    environment.refuse_samples()
SANDBOX_STILL = SANDBOX and env.bool("PORTAL_STILL", False)
DEBUG = SANDBOX and env.bool("PORTAL_DEBUG", False)
SECRET_KEY = env.str("PORTAL_SECRET_KEY")
PUBLIC_URL = env.str("PORTAL_URL", "http://127.0.0.1:8000").rstrip("/")
STREAM_URL = env.str("PORTAL_STREAM_URL", "ws://127.0.0.1:8001/stream")
_PUBLIC = urlsplit(PUBLIC_URL)

MEMBER_CODE = env.str("PORTAL_MEMBER_CODE", "999")
MEMBER_NAME = env.str("PORTAL_MEMBER_NAME", "Sample Futures")
MEMBER_BANK_NAME = env.str("PORTAL_MEMBER_BANK_NAME", "Sample Bank")
MEMBER_BANK_ACCOUNT = env.str("PORTAL_MEMBER_BANK_ACCOUNT", "0000000001")
MEMBER_BANK_BIN = env.str("PORTAL_MEMBER_BANK_BIN", "970436" if SANDBOX else "")
if MEMBER_BANK_BIN and not re.fullmatch(
    "[0-9]{6} [0-9A-Za-z]{1,19}", f"{MEMBER_BANK_BIN} {MEMBER_BANK_ACCOUNT}"
):
    raise ImproperlyConfigured(
        "PORTAL_MEMBER_BANK_BIN needs six digits, and PORTAL_MEMBER_BANK_ACCOUNT up to 19 digits or letters."
    )
BANK_WEBHOOK_SECRET = env.str("PORTAL_BANK_WEBHOOK_SECRET", "")
if 0 < len(BANK_WEBHOOK_SECRET) < 32:
    raise ImproperlyConfigured("PORTAL_BANK_WEBHOOK_SECRET needs 32 random characters or more.")
SEPAY_SECRET = env.str("PORTAL_SEPAY_SECRET", "")
CASSO_SECRET = env.str("PORTAL_CASSO_SECRET", "")
if not SANDBOX and any(0 < len(secret) < 16 for secret in (SEPAY_SECRET, CASSO_SECRET)):
    raise ImproperlyConfigured("PORTAL_SEPAY_SECRET and PORTAL_CASSO_SECRET need 16 characters or more.")
ERROR_TRADE_APPROVAL = env.bool("PORTAL_ERROR_TRADE_APPROVAL", False)
PAYMENT_HOURS = env.bool("PORTAL_PAYMENT_HOURS", not SANDBOX)

# The exchange link

FIX_HOST = env.str("PORTAL_FIX_HOST", "127.0.0.1")
FIX_PORT = env.int("PORTAL_FIX_PORT", 9878)
FIX_SENDER = env.str("PORTAL_FIX_SENDER", "MEMBER")
FIX_TARGET = env.str("PORTAL_FIX_TARGET", "SIMULATOR")
FIX_PASSWORD = env.str("PORTAL_FIX_PASSWORD", "")
FIX_PROFILE = env.str("PORTAL_FIX_PROFILE", "plain")
if FIX_PROFILE not in ("plain", "cqg"):
    raise ImproperlyConfigured("PORTAL_FIX_PROFILE must be plain or cqg.")
FIX_VERSION = env.str("PORTAL_FIX_VERSION", "4.2")
if FIX_VERSION not in (("4.2", "4.4") if FIX_PROFILE == "plain" else ("4.2",)):
    raise ImproperlyConfigured("PORTAL_FIX_VERSION must be 4.2 or, with the profile plain, 4.4.")
FIX_SEQUENCE = env.str("PORTAL_FIX_SEQUENCE", "reset")
if FIX_SEQUENCE not in ("reset", "keep"):
    raise ImproperlyConfigured("PORTAL_FIX_SEQUENCE must be reset or keep.")
FIX_VENDOR = env.str("PORTAL_FIX_VENDOR", "")
FIX_TLS = env.bool("PORTAL_FIX_TLS", not SANDBOX)
FIX_CA_FILE = env.str("PORTAL_FIX_CA_FILE", "")
CQG_URL = env.str("PORTAL_CQG_URL", "")
CQG_USER = env.str("PORTAL_CQG_USER", "")
CQG_PASSWORD = env.str("PORTAL_CQG_PASSWORD", "")
CQG_APP_ID = env.str("PORTAL_CQG_APP_ID", "")
CQG_CA_FILE = env.str("PORTAL_CQG_CA_FILE", "")
_CQG = {"URL": CQG_URL, "USER": CQG_USER, "PASSWORD": CQG_PASSWORD, "APP_ID": CQG_APP_ID}
if any(_CQG.values()) and (_unset := [f"PORTAL_CQG_{name}" for name, value in _CQG.items() if not value]):
    raise ImproperlyConfigured(f"Prices by CQG's WebAPI also need {', '.join(_unset)}.")
if CQG_URL and not is_safe_url(CQG_URL):
    raise ImproperlyConfigured("PORTAL_CQG_URL must be a wss:// address. Plain ws:// is for loopback only.")
PRICES_ON_DEMAND = bool(CQG_URL)
FIX_PRICES = not CQG_URL and env.bool("PORTAL_FIX_PRICES", SANDBOX or FIX_PROFILE == "plain")
FIX_ACCOUNT_IS_NUMBER = env.bool("PORTAL_FIX_ACCOUNT_IS_NUMBER", SANDBOX)
PRICE_STALE_SECONDS = env.int("PORTAL_PRICE_STALE_SECONDS", 30)
ORDER_SEND_SECONDS = env.int("PORTAL_ORDER_SEND_SECONDS", 10)

SIMULATOR_CONTROL_PORT = env.int("PORTAL_SIMULATOR_CONTROL_PORT", 9879)
SIMULATOR_WEBAPI_PORT = env.int("PORTAL_SIMULATOR_WEBAPI_PORT", 0)
SIMULATOR_CERT_FILE = env.str("PORTAL_SIMULATOR_CERT_FILE", "")
SIMULATOR_DIR = Path(env.str("PORTAL_SIMULATOR_DIR", "simulator"))

# Servers

BIND = env.str("PORTAL_BIND", "127.0.0.1")
WEB_PORT = env.int("PORTAL_WEB_PORT", 8000)
WEB_PROCESSES = env.int("PORTAL_WEB_PROCESSES", 1)
WEB_THREADS = env.int("PORTAL_WEB_THREADS", 16)
STREAM_PORT = env.int("PORTAL_STREAM_PORT", 8001)

DATABASE_POOL = env.int("PORTAL_DATABASE_POOL", 16)
DATABASES = {"default": env.db_url("DATABASE_URL")}
DATABASES["default"].setdefault("OPTIONS", {})["pool"] = {"min_size": 1, "max_size": DATABASE_POOL}
DATABASES["default"]["ENGINE"] = "accounts.core.db.backend"
DATABASES["default"]["OPTIONS"] |= {
    "connect_timeout": 5,
    # Locks are waited for only briefly, so that one stuck account cannot hold every thread. A process that
    # hangs while it holds a lock loses it.
    "options": "-c lock_timeout=5s -c idle_in_transaction_session_timeout=60s -c "
    "plan_cache_mode=force_generic_plan",
}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

REDIS_URL = env.str("REDIS_URL")

CELERY_BROKER_URL = REDIS_URL
CELERY_IMPORTS = ["portal.sandbox.tasks"] if SANDBOX else []
CELERY_TASK_IGNORE_RESULT = True
CELERY_TASK_DEFAULT_QUEUE = "default"
CELERY_TASK_PUBLISH_RETRY = False  # A scheduled task sends whatever could not be queued.
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_BEAT_SCHEDULE = {
    "deliver-due-notices": {"task": "accounts.notices.tasks.sweep", "schedule": 5, "options": {"expires": 5}},
    "sweep-expiries": {
        "task": "trading.risk.tasks.sweep_expiries",
        "schedule": 5,
        "options": {"expires": 5},
    },
    "tell-of-margin-increases": {
        "task": "trading.catalogue.tasks.tell_of_margin_increases",
        "schedule": 10,
        "options": {"expires": 10},
    },
    "forget-old-logins": {"task": "accounts.users.tasks.sweep", "schedule": 600, "options": {"expires": 600}},
    "mail-applicants": {
        "task": "accounts.onboarding.tasks.sweep",
        "schedule": 60,
        "options": {"expires": 60},
    },
    "erase-declined-documents": {
        "task": "accounts.onboarding.tasks.erase_documents",
        "schedule": 30,
        "options": {"expires": 30},
    },
    "close-due-days": {"task": "trading.settlement.tasks.close", "schedule": 30, "options": {"expires": 30}},
    "fire-price-alerts": {"task": "trading.alerts.tasks.sweep", "schedule": 2, "options": {"expires": 2}},
    "send-waiting-orders": {
        "task": "trading.orders.tasks.send_waiting_orders",
        "schedule": 2,
        "options": {"expires": 2},
    },
    "move-trailing-stops": {
        "task": "trading.orders.tasks.move_trailing_stops",
        "schedule": 1,
        "options": {"expires": 1},
    },
    "alarm-staff": {"task": "portal.alarms.tasks.sweep", "schedule": 5, "options": {"expires": 5}},
    "take-up-jobs": {"task": "accounts.jobs.tasks.sweep", "schedule": 5, "options": {"expires": 5}},
    "send-announcements": {
        "task": "trading.outreach.tasks.send_announcements",
        "schedule": 5,
        "options": {"expires": 5},
    },
    "sum-closed-days": {"task": "trading.earning.tasks.sum_days", "schedule": 15, "options": {"expires": 15}},
    "post-monthly-charges": {"task": "trading.fees.tasks.sweep", "schedule": 15, "options": {"expires": 15}},
    "forget-old-bars": {"task": "trading.charts.tasks.forget_old_bars", "schedule": 3600},
}

if SANDBOX:
    EMAIL_BACKEND = "portal.sandbox.outbox.OutboxBackend"
else:
    globals().update(env.email_url("EMAIL_URL"))
    if globals()["EMAIL_BACKEND"] == "django.core.mail.backends.smtp.EmailBackend":
        EMAIL_BACKEND = "accounts.core.outside.smtp.EmailBackend"
EMAIL_TIMEOUT = 10
NOTICE_WEBHOOK_URL = env.str("PORTAL_NOTICE_WEBHOOK_URL", "")
NOTICE_WEBHOOK_SECRET = env.str("PORTAL_NOTICE_WEBHOOK_SECRET", "")
environment.check_webhook("PORTAL_NOTICE_WEBHOOK_URL", NOTICE_WEBHOOK_URL, NOTICE_WEBHOOK_SECRET)
ESMS_URL = env.str("PORTAL_ESMS_URL", "")
ESMS_API_KEY = env.str("PORTAL_ESMS_API_KEY", "")
ESMS_SECRET_KEY = env.str("PORTAL_ESMS_SECRET_KEY", "")
ESMS_BRANDNAME = env.str("PORTAL_ESMS_BRANDNAME", "")
environment.check_esms(
    URL=ESMS_URL, API_KEY=ESMS_API_KEY, SECRET_KEY=ESMS_SECRET_KEY, BRANDNAME=ESMS_BRANDNAME
)
ALARM_WEBHOOK_URL = env.str("PORTAL_ALARM_WEBHOOK_URL", "")
ALARM_WEBHOOK_SECRET = env.str("PORTAL_ALARM_WEBHOOK_SECRET", "")
environment.check_webhook("PORTAL_ALARM_WEBHOOK_URL", ALARM_WEBHOOK_URL, ALARM_WEBHOOK_SECRET)
ALARM_EMAILS = [each.strip() for each in env.list("PORTAL_ALARM_EMAILS", default=[])]
if not all(re.fullmatch(r"[^@\s;]{1,64}@[^@\s;]{1,189}", each) for each in ALARM_EMAILS):
    raise ImproperlyConfigured("PORTAL_ALARM_EMAILS must be e-mail addresses, with commas between.")
ALARM_LANGUAGE = env.str("PORTAL_ALARM_LANGUAGE", "vi")
if ALARM_LANGUAGE not in ("vi", "en"):
    raise ImproperlyConfigured("PORTAL_ALARM_LANGUAGE must be vi or en.")
DEFAULT_FROM_EMAIL = env.str("PORTAL_EMAIL_FROM", "portal@example.invalid")

# Django

INSTALLED_APPS = [
    "unfold",
    "django.contrib.admin.apps.SimpleAdminConfig",  # Only the role that serves the back office loads it.
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "pgtrigger",
    "rest_framework",
    "knox",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "accounts.core",
    "accounts.member",
    "accounts.users",
    "accounts.customers",
    "accounts.ledger",
    "accounts.announcements",
    "accounts.notices",
    "accounts.preferences",
    "accounts.funding",
    "accounts.agreements",
    "accounts.introducers",
    "accounts.onboarding",
    "accounts.controls",
    "accounts.jobs",
    "trading.markets",
    "trading.fees",
    "trading.positions",
    "trading.orders",
    "trading.risk",
    "trading.settlement",
    "trading.earning",
    "trading.charts",
    "trading.alerts",
    "trading.phone_orders",
    "trading.privacy",
    "trading.outreach",
    "trading.exchange",
    "portal",
    "portal.alarms",
    "portal.office",
    *(["portal.sandbox"] if SANDBOX else []),
]
MIDDLEWARE = [
    "portal.logs.requests",
    "portal.web.middleware.probes",
    "portal.web.middleware.blank_session",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "portal.web.middleware.office_session",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "portal.web.middleware.language",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "portal.web.middleware.Authentication",
    "portal.web.middleware.sessions_in_use",
    "portal.web.middleware.staff_enrolment",
    "portal.web.middleware.staff_first_password",
    "portal.office.middleware.Audit",
    "portal.office.middleware.Guard",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
]
ROOT_URLCONF = "portal.urls"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS_DIR / "templates", *sorted(Path(__file__).parents[1].glob("office/*/templates"))],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.template.context_processors.i18n",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "portal.web.context.installation",
            ]
        },
    }
]
STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSETS_DIR / "static" / "dist"]
WHITENOISE_USE_FINDERS = True  # An installed package serves its files with no collectstatic step.

LANGUAGE_CODE = "vi"
LANGUAGES = [("vi", "Tiếng Việt"), ("en", "English")]
LOCALE_PATHS = [ASSETS_DIR / "locale"]
TIME_ZONE = "Asia/Ho_Chi_Minh"

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        "own": {"()": "portal.logs.Formatter", "as_json": env.bool("PORTAL_LOG_JSON", not SANDBOX)}
    },
    "filters": {"own": {"()": "django.utils.log.CallbackFilter", "callback": logs.without_path}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "own"}},
    "root": {"handlers": ["console"], "level": "INFO"},
    "loggers": {
        "django": {"handlers": [], "level": "ERROR"},
        "django.request": {"filters": ["own"]},
        "celery": {"level": "WARNING"},
        "fontTools": {"level": "WARNING"},
    },
}
METRICS_TOKEN = env.str("PORTAL_METRICS_TOKEN", "")

# Logins and transport

AUTH_USER_MODEL = "users.User"
AUTHENTICATION_BACKENDS = ["accounts.controls.brokers.Backend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 10}},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
]
PASSWORD_RESET_TIMEOUT = 3600
LOCKOUT_FAILURES = env.int("PORTAL_LOCKOUT_FAILURES", 0 if SANDBOX_STILL else 5)
LOCKOUT_MINUTES = env.int("PORTAL_LOCKOUT_MINUTES", 15)
WITHDRAWAL_WAIT_HOURS = env.int("PORTAL_WITHDRAWAL_WAIT_HOURS", 24)
LOGIN_URL = "/login"
LOGIN_REDIRECT_URL = "/"

_OWN_KEYS = [key.strip() for key in env.list("PORTAL_ENCRYPTION_KEYS", default=[])]
if any(len(key) < 50 for key in _OWN_KEYS):
    raise ImproperlyConfigured("Each of PORTAL_ENCRYPTION_KEYS needs 50 random characters or more.")
# Every sandbox has the same default, so that one demo's backup opens in another.
ENCRYPTION_KEYS = [*_OWN_KEYS, *(["sandbox"] if SANDBOX else []), SECRET_KEY]

try:
    TRUSTED_PROXIES = [ip_network(each.strip()) for each in env.list("PORTAL_TRUSTED_PROXIES", default=[])]
except ValueError as error:
    raise ImproperlyConfigured(f"PORTAL_TRUSTED_PROXIES: {error}.") from None

ALLOWED_HOSTS = [_PUBLIC.hostname or "", "127.0.0.1", "localhost"]
# A browser that follows the printed loopback address may just as well spell it "localhost".
CSRF_TRUSTED_ORIGINS = sorted({PUBLIC_URL, PUBLIC_URL.replace("//127.0.0.1", "//localhost")})
CSRF_USE_SESSIONS = True
# Cookies ignore ports, so two demos on one host need two names.
SESSION_COOKIE_NAME = f"portal_{_PUBLIC.port}" if _PUBLIC.port else "portal"
SESSION_ENGINE = "accounts.users.sessions"
SESSION_COOKIE_AGE = 12 * 3600
DATA_UPLOAD_MAX_MEMORY_SIZE = 64 * 1024
if _PUBLIC.scheme == "https":
    SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_HSTS_SECONDS = 365 * 86400
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = SECURE_SSL_REDIRECT = True
    SECURE_REDIRECT_EXEMPT = ["^(healthz|readyz|metrics)$"]  # Probes do not come through the proxy.

# Requests a minute; 0 is no limit.
LOGINS_PER_MINUTE = env.int("PORTAL_LOGINS_PER_MINUTE", 0 if SANDBOX_STILL else 10)
RESETS_PER_MINUTE = env.int("PORTAL_RESETS_PER_MINUTE", 0 if SANDBOX_STILL else 2)
DECLINED_DOCUMENT_DAYS = env.int("PORTAL_DECLINED_DOCUMENT_DAYS", 90)
APPLICATIONS_PER_MINUTE = env.int("PORTAL_APPLICATIONS_PER_MINUTE", 0 if SANDBOX_STILL else 3)
ORDERS_PER_MINUTE = env.int("PORTAL_ORDERS_PER_MINUTE", 0 if SANDBOX_STILL else 300)
REQUESTS_PER_MINUTE = env.int("PORTAL_REQUESTS_PER_MINUTE", 0 if SANDBOX_STILL else 1200)

# The API

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "portal.api.authentication.Bearer",
        "portal.api.authentication.Session",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["portal.api.access.IsCustomer"],
    "DEFAULT_PARSER_CLASSES": ["portal.api.parsing.ExactJSONParser"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "portal.api.parsing.Negotiation",
    "DEFAULT_PAGINATION_CLASS": "portal.api.pages.NewestFirst",
    "DEFAULT_SCHEMA_CLASS": "portal.api.schema.Schema",
    "EXCEPTION_HANDLER": "portal.api.problems.handle",
    "DEFAULT_METADATA_CLASS": None,
    "URL_FORMAT_OVERRIDE": None,
}
KNOX_TOKEN_MODEL = "knox.AuthToken"
REST_KNOX = {"AUTH_HEADER_PREFIX": "Bearer", "TOKEN_TTL": timedelta(days=7)}
SPECTACULAR_SETTINGS = {
    "TITLE": "mxv-portal",
    "VERSION": "1",
    "DESCRIPTION": "Money, prices and ratios are decimal strings. Money is VND unless it says otherwise.",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "COMPONENT_SPLIT_REQUEST": True,
    "POSTPROCESSING_HOOKS": [],
    "SERVE_INCLUDE_SCHEMA": False,
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
}
