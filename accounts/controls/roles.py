"""The roles. `migrate` makes each a Django group with exactly these permissions."""

import fnmatch
from dataclasses import dataclass

from django.contrib.auth.models import Group, Permission


@dataclass(frozen=True)
class Role:
    reads: str
    """Models, whose `view` permission it has."""
    does: str = ""

    @property
    def permissions(self) -> set[str]:
        return {name.replace(".", ".view_") for name in self.reads.split()} | set(self.does.split())


_CUSTOMERS = "customers.account notices.notice "
_CASH = "funding.deposit funding.withdrawal settlement.statement "
_TRADING = "orders.order orders.fill positions.position risk.margincall risk.forcedclose "
_BANK = """funding.bankline funding.bankdebit funding.bankentry funding.bankstatement funding.paymentlist
    funding.adjustment """
_BOOKS = "ledger.entry settlement.transfer "
_DESK = "orders.break orders.correction exchange.fixmessage exchange.productsymbol "
_EXPIRY = "risk.quoteorder risk.deliveryregistration risk.goodsdelivery "
_RISK = """risk.deficit orders.positionlimit settlement.dayclose settlement.reconciliation notices.delivery
    alarms.message """
_REVISIONS = "settlement.restatement settlement.finalprice "
_RULEBOOK = "markets.* "
_NOTES = "customers.note customers.detailchange announcements.announcement "
_TERMS = """fees.feeplan fees.planmembership fees.monthlycharge fees.subscription fees.postedcharge
    introducers.introducer introducers.introduction """
_EARNINGS = "earning.daytotal earning.commission "
_LEGAL = "agreements.agreement agreements.acceptance privacy.datarequest "
_PHONE_ORDERS = "phone_orders.phoneorder "
_PROPOSALS = "controls.proposal "

BROKER = "broker"
INTRODUCER = "introducer"

ROLES = {
    "onboarding": Role(
        reads=_LEGAL + _CUSTOMERS + _TERMS + _NOTES + _PROPOSALS + "onboarding.application notices.delivery",
        does="""fees.change_feeplan fees.change_monthlycharge introducers.change_introducer
            customers.add_note announcements.add_announcement
            customers.add_account customers.change_account customers.change_bankaccount
            onboarding.change_application controls.change_proposal
            agreements.add_acceptance privacy.change_datarequest""",
    ),
    "cashier": Role(
        reads=_CUSTOMERS + _TERMS + _EARNINGS + _NOTES + _CASH + _BANK + _BOOKS + _PROPOSALS + "risk.deficit",
        does="""customers.add_note
            funding.add_deposit funding.add_bankstatement funding.change_bankline funding.add_adjustment
            funding.change_bankdebit funding.add_bankentry funding.add_depositmove
            funding.change_withdrawal funding.add_paymentlist settlement.add_transfer
            earning.add_commissionpayment
            controls.change_proposal""",
    ),
    "risk": Role(
        reads=_PHONE_ORDERS
        + _CUSTOMERS
        + _NOTES
        + "outreach.phonecall "
        + _CASH
        + _TRADING
        + _DESK
        + _EXPIRY
        + _RISK
        + _REVISIONS
        + _RULEBOOK
        + _PROPOSALS,
        does="""customers.add_note outreach.add_phonecall announcements.add_announcement
            risk.add_forcedclose orders.add_positionlimit orders.add_correction orders.change_break
            markets.add_decision markets.add_measure markets.change_heldprice alarms.add_alarm
            settlement.change_dayclose
            settlement.add_reconciliation exchange.add_productsymbol
            controls.change_proposal
            phone_orders.change_phoneorder""",
    ),
    "dealer": Role(
        reads=_PHONE_ORDERS
        + _CUSTOMERS
        + _NOTES
        + "outreach.phonecall "
        + _TRADING
        + _DESK
        + _EXPIRY
        + _RULEBOOK
        + _PROPOSALS,
        does="""customers.add_note outreach.add_phonecall
            orders.add_order orders.change_order orders.change_break risk.change_quoteorder
            risk.add_deliveryregistration risk.add_goodsdelivery controls.change_proposal""",
    ),
}
ROLES["auditor"] = Role(reads=" ".join(["controls.auditevent", *(role.reads for role in ROLES.values())]))
ROLES["administrator"] = Role(
    reads=ROLES["auditor"].reads,
    does=" ".join(
        [
            "onboarding.add_move agreements.add_agreement member.change_profile",
            *(role.does for role in ROLES.values()),
        ]
    ),
)
ROLES[BROKER] = Role(reads=_CUSTOMERS + _CASH + _TRADING, does="customers.add_account")
ROLES[INTRODUCER] = Role(reads="")
"""An outside introducer's login. It opens one page, which needs no permission."""


def sync() -> None:
    """A permission of an app that is not installed is passed over."""
    known = {
        f"{p.content_type.app_label}.{p.codename}": p
        for p in Permission.objects.select_related("content_type")
    }
    for name, role in ROLES.items():
        granted = [known[each] for pattern in role.permissions for each in fnmatch.filter(known, pattern)]
        Group.objects.get_or_create(name=name)[0].permissions.set(granted)
