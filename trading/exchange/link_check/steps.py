"""The steps of a check, in order.

It holds the gateway's lock while it is logged on, so that a gateway started meanwhile waits. If a gateway
has the lock, the check logs on to nothing, and reports what that gateway sees.
"""

from collections.abc import Sequence
from contextlib import closing
from decimal import Decimal

from django.conf import settings
from django.core.exceptions import ValidationError
from django.utils import translation

from accounts.core import clock
from accounts.core.db import leader
from accounts.core.redis import presence
from accounts.customers import validators
from accounts.customers.models import Account
from trading.exchange import counterparty, link_status, selectors
from trading.exchange.link import Remedy
from trading.exchange.link_check import quotes, session
from trading.exchange.link_check.progress import Interrupted, Progress
from trading.exchange.link_check.session import OrderSession
from trading.exchange.link_check.trial_order import TrialOrder, far_price
from trading.markets.contracts import Contract, UnknownContract
from trading.markets.selectors import rulebook

SILENCE_SECONDS = 60
"""A check that is frozen for this long loses the gateway's lock."""
_PUSHED = (
    "Prices: no source is set up, so they must be pushed to POST /api/v1/feed/prices. "
    "To subscribe instead, set PORTAL_CQG_URL or PORTAL_FIX_PRICES."
)


class _Mistake(Exception):
    """The check cannot go on."""


def check(
    progress: Progress, *, codes: Sequence[str] = (), account: str | None = None, price: Decimal | None = None
) -> bool:
    """Whether all passed. With an `account`, it tries an order in the one contract of `codes`."""
    with translation.override("en"):
        try:
            contracts = [_listed(code) for code in dict.fromkeys(codes)] or _nearest_months()
            exchange_id = "" if account is None else _exchange_id(account)
            selectors.refresh_symbols()
            with leader.attempt("gateway", silence_seconds=SILENCE_SECONDS) as is_alone:
                if is_alone:
                    _log_on_and_try(progress, contracts, exchange_id, price)
                else:
                    _ask_the_gateway(progress, contracts, wants_order=bool(exchange_id))
        except _Mistake as mistake:
            progress.fail(str(mistake))
        except Interrupted:
            progress.fail("The check was interrupted.")
    return not progress.has_failed


def _log_on_and_try(
    progress: Progress, contracts: Sequence[Contract], account: str, price: Decimal | None
) -> None:
    if session.would_discard_reports():
        raise _Mistake(
            "Orders: this session has kept its sequence numbers and has open orders. Restarting the numbers "
            "could lose their fills, so no logon was tried. Set PORTAL_FIX_SEQUENCE=keep."
        )
    try:
        orders = OrderSession(progress)
    except OSError as error:
        raise _Mistake(f"Orders: TLS cannot be set up ({error}). Check PORTAL_FIX_CA_FILE.") from None
    with closing(orders):
        if is_up := orders.log_on():
            orders.check_recovery(contracts[0])
        if not (connect := counterparty.price_link()):
            progress.note(_PUSHED)
            found = quotes.stored(contracts)
        elif is_up or settings.CQG_URL:
            found = quotes.from_link(progress, connect, contracts)
        else:
            progress.note("Prices: not tried, as FIX market data needs the same settings.")
        if not account:
            progress.note("No order was sent. To try one, give --test-order ACCOUNT and a --contract.")
        elif progress.has_failed or progress.stop.is_set():
            progress.fail("Test order: not sent, as the steps before it did not all pass.")
        else:
            try:
                price = far_price(contracts[0], found.get(contracts[0].symbol), price)
            except ValueError as error:
                raise _Mistake(f"Test order: not sent, as {error}.") from None
            TrialOrder(progress, orders, account, contracts[0], price).run()


def _ask_the_gateway(progress: Progress, contracts: Sequence[Contract], *, wants_order: bool) -> None:
    progress.note(
        "A gateway or another check is running, and a second logon would disturb it. "
        "This is what it sees, with the settings that it was started with."
    )
    progress.wait(lambda: presence.is_up(presence.LINK) or link_status.last_failure())
    if presence.is_up(presence.LINK):
        progress.ok("Orders: the gateway is logged on.")
    elif failure := link_status.last_failure():
        progress.fail(f"Orders: {session.in_words(failure)}")
    else:
        progress.fail("Orders: the gateway is not logged on. Stop it and check again, to learn why.")
    if counterparty.price_link():
        quotes.from_gateway(progress, contracts)
    else:
        progress.note(_PUSHED)
    if wants_order:
        progress.fail("Test order: not sent. Stop every gateway first.")


def _nearest_months() -> list[Contract]:
    rules, now = rulebook(), clock.now()
    return [each for product in rules.products.values() for each in rules.listed(product, now)[:1]]


def _listed(code: str) -> Contract:
    """A product's code stands for its nearest month."""
    rules, now = rulebook(), clock.now()
    try:
        product = rules.products.get(code)
        contract = rules.listed(product, now)[0] if product else rules.contract(code)
    except (UnknownContract, IndexError):
        contract = None
    if contract is None or not rules.is_listed(contract, now):
        raise _Mistake(
            f"--contract: {code} is not listed. Give the portal's code, such as "
            f"{_nearest_months()[0].symbol}, and not the counterparty's symbol."
        )
    return contract


def _exchange_id(named: str) -> str:
    if account := Account.objects.filter(number=named).first():
        if not account.exchange_id:
            raise _Mistake(f"--test-order: {named} cannot trade yet. Record {Remedy.ACCOUNT}.")
        return account.exchange_id
    try:
        validators.exchange_id(named)
    except ValidationError:
        raise _Mistake("--test-order needs an account's number, or its id at the exchange.") from None
    return named
