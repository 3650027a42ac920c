"""Why a logon failed or a request was rejected, and which setting is likely to be wrong."""

from dataclasses import dataclass, field

from trading.exchange.fix.wire import Message, Tag
from trading.exchange.link import LogonCause, LogonFailed, Remedy

_BY_TAG = {
    **dict.fromkeys(("22", "48", "55", "167", "200", "207"), Remedy.SYMBOL),
    **dict.fromkeys(("44", "99"), Remedy.PRICE_FACTOR),
    "1": Remedy.ACCOUNT,
}
_BY_CODE = {
    (Tag.OrdRejReason, "1"): Remedy.SYMBOL,
    (Tag.OrdRejReason, "15"): Remedy.ACCOUNT,
    (Tag.BusinessRejectReason, "2"): Remedy.SYMBOL,
    (Tag.SessionRejectReason, "2"): Remedy.PROFILE,
}
_BY_WORD = {"symbol": Remedy.SYMBOL, "account": Remedy.ACCOUNT, "tick": Remedy.PRICE_FACTOR}
_REFUSALS = {
    "seq": (LogonCause.SEQUENCE, ("PORTAL_FIX_SEQUENCE",)),
    "beginstring": (LogonCause.VERSION, ("PORTAL_FIX_VERSION",)),
    "sendingtime": (LogonCause.CLOCK, ()),
    "compid": (LogonCause.REFUSED, ("PORTAL_FIX_SENDER", "PORTAL_FIX_TARGET")),
    "vendor": (LogonCause.REFUSED, ("PORTAL_FIX_VENDOR",)),
}
_CREDENTIALS = ("PORTAL_FIX_PASSWORD", "PORTAL_FIX_SENDER", "PORTAL_FIX_TARGET")
_UNRECOGNISED = ("PORTAL_FIX_VERSION", "PORTAL_FIX_SENDER", "PORTAL_FIX_TARGET", "PORTAL_FIX_SEQUENCE")


@dataclass
class Attempt:
    """What was seen of one connection before its logon succeeded."""

    answers: list[Message] = field(default_factory=list)
    own_objection: str = ""
    """Why our engine refused the counterparty's logon."""
    connection_error: str = ""
    tls_error: str = ""
    timed_out: bool = False


def logon_failure(attempt: Attempt, *, address: str, version: str) -> LogonFailed:
    if attempt.tls_error:
        return LogonFailed(LogonCause.TLS, attempt.tls_error, ("PORTAL_FIX_TLS", "PORTAL_FIX_CA_FILE"))
    if attempt.connection_error and not attempt.answers:
        detail = f"{address}: {attempt.connection_error}"
        return LogonFailed(LogonCause.UNREACHABLE, detail, ("PORTAL_FIX_HOST", "PORTAL_FIX_PORT"))
    if not attempt.answers:
        cause = LogonCause.SILENT if attempt.timed_out else LogonCause.HUNG_UP
        return LogonFailed(cause, f"{address}, FIX {version}", (*_UNRECOGNISED, "PORTAL_FIX_TLS"))
    if (spoken := attempt.answers[0].get(Tag.BeginString)) != f"FIX.{version}":
        return LogonFailed(LogonCause.VERSION, spoken, ("PORTAL_FIX_VERSION",))
    said = (each.get(Tag.Text) for each in attempt.answers if each.type in ("3", "5"))
    text = attempt.own_objection or next(filter(None, said), "")
    for word, (cause, settings) in _REFUSALS.items():
        if word in text.lower().replace(" ", ""):
            return LogonFailed(cause, text, settings)
    return LogonFailed(LogonCause.REFUSED, text, _CREDENTIALS)


def remedy(rejection: Message) -> Remedy | None:
    by_code = (found for (tag, code), found in _BY_CODE.items() if rejection.get(tag) == code)
    by_word = (found for word, found in _BY_WORD.items() if word in rejection.get(Tag.Text).lower())
    return next(by_code, None) or _BY_TAG.get(rejection.get(Tag.RefTagID)) or next(by_word, None)
