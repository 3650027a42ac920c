"""Why a contract has no live price, or no history."""

from django.utils.translation import gettext_lazy as _

from accounts.core.refusals import Reason

# Of every contract

UNREACHABLE = Reason(
    "cqg_unreachable",
    _("There is no connection to CQG at {host}: {error}. Check PORTAL_CQG_URL and the network."),
)
BAD_CERTIFICATE = Reason(
    "cqg_bad_certificate",
    _("The certificate of {host} is not trusted: {error}. Check PORTAL_CQG_URL and PORTAL_CQG_CA_FILE."),
)
LOGON_REFUSED = Reason(
    "cqg_logon_refused",
    _("CQG refused the logon ({said}). Check PORTAL_CQG_USER, PORTAL_CQG_PASSWORD and PORTAL_CQG_APP_ID."),
)
NEEDS_ONE_TIME_PASSWORD = Reason(
    "cqg_needs_one_time_password",
    _("CQG wants a one-time password for PORTAL_CQG_USER. Ask CQG for a login that needs none."),
)
PASSWORD_EXPIRED = Reason(
    "cqg_password_expired", _("The password has expired. Change it at CQG, then in PORTAL_CQG_PASSWORD.")
)
OTHER_SESSION = Reason(
    "cqg_other_session",
    _("Another program is logged on to CQG as PORTAL_CQG_USER. Close it, or give the portal its own login."),
)
LOGGED_OFF = Reason("cqg_logged_off", _("CQG ended the session ({said}). The portal will log on again."))
BAD_REDIRECT = Reason(
    "cqg_bad_redirect",
    _("CQG redirected the portal to {url}, which is unsafe or leads in a circle. Check PORTAL_CQG_URL."),
)
LOGONS_SPENT = Reason(
    "cqg_logons_spent",
    _("The link has dropped so often that CQG's daily limit of logons is near. The next is at {time:time}."),
)
SILENT = Reason("cqg_silent", _("CQG has stopped answering."))
GARBLED = Reason("cqg_garbled", _("CQG sent something that cannot be read: {error}."))

# Of one contract

UNKNOWN_SYMBOL = Reason(
    "cqg_unknown_symbol", _("CQG does not know {symbol}. Correct the product's symbol in the back office.")
)
OTHER_CONTRACT = Reason(
    "cqg_other_contract",
    _("For {symbol} CQG gave another contract, {theirs}. Correct the product's symbol in the back office."),
)
OTHER_CURRENCY = Reason(
    "cqg_other_currency",
    _("CQG prices {symbol} in {theirs}, and the rulebook in {ours}. Check the product's symbol."),
)
OTHER_TICK_VALUE = Reason(
    "cqg_other_tick_value",
    _(
        "A tick of {symbol} is worth {theirs:number} at CQG, and {ours:number} in the rulebook. "
        "Check the product's symbol."
    ),
)
OTHER_TICK = Reason(
    "cqg_other_tick",
    _(
        "The tick of {symbol} is {theirs:number} at CQG, and {ours:number} in the rulebook. "
        "That needs a price factor of {needed:number}, and the product's is {factor:number}."
    ),
)
DELAYED = Reason(
    "cqg_delayed",
    _("This login gets {symbol} {seconds} seconds late. Ask CQG for the exchange's real-time prices."),
)
END_OF_DAY = Reason(
    "cqg_end_of_day",
    _("This login gets only end-of-day prices of {symbol}. Ask CQG for the exchange's real-time prices."),
)
NOT_ENTITLED = Reason(
    "cqg_not_entitled", _("This login is not entitled to {symbol}. Ask CQG to enable its exchange.")
)
EXPIRED = Reason("cqg_expired", _("CQG no longer lists {symbol}."))
INTERRUPTED = Reason(
    "cqg_interrupted", _("CQG has interrupted the prices of {symbol}, and will restore them.")
)
REFUSED = Reason("cqg_refused", _("CQG refused a request for {symbol} ({said}). The portal will ask again."))
UNANSWERED = Reason("cqg_unanswered", _("CQG has not answered a request for {symbol}."))
NO_ROOM = Reason(
    "cqg_no_room",
    _("All {limit} subscriptions of this login serve contracts that are needed more. Ask CQG for more."),
)
NO_PRICE = Reason("cqg_no_price", _("CQG has no trade and no settlement price for {symbol}."))
NO_HISTORY = Reason(
    "cqg_no_history", _("This login is not entitled to the history of {symbol}, so its chart may have gaps.")
)
