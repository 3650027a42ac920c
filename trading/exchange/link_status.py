"""Why the last logon to the exchange failed, kept in Redis for the back office."""

import json
from contextlib import suppress
from dataclasses import astuple

from django.utils.translation import gettext_lazy as _
from redis import RedisError

from accounts.core.redis import bus
from trading.exchange.link import LogonCause, LogonFailed

LIFETIME_SECONDS = 300
CAUSES = {
    LogonCause.UNREACHABLE: _("The counterparty cannot be reached."),
    LogonCause.TLS: _("No secure connection could be made."),
    LogonCause.HUNG_UP: _("The counterparty hung up without a word."),
    LogonCause.SILENT: _("The counterparty did not answer the logon."),
    LogonCause.REFUSED: _("The counterparty refused the logon."),
    LogonCause.VERSION: _("The counterparty speaks another version of FIX."),
    LogonCause.SEQUENCE: _("The sequence numbers of the two sides differ."),
    LogonCause.CLOCK: _("The clocks of the two sides differ too much."),
}
_KEY = "link:failure"


def record(failure: LogonFailed) -> None:
    with suppress(RedisError):
        bus.client().set(_KEY, json.dumps(astuple(failure)), ex=LIFETIME_SECONDS)


def clear() -> None:
    with suppress(RedisError):
        bus.client().delete(_KEY)


def last_failure() -> LogonFailed | None:
    with suppress(RedisError):
        if stored := bus.call("GET", _KEY):
            cause, detail, settings = json.loads(stored)
            return LogonFailed(LogonCause(cause), detail, tuple(settings))
    return None
