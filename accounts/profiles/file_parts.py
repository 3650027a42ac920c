"""Which records go into an account's file, and for whom.

Every model that `related` finds must be named here, and a test holds us to that. Until it is, only the
auditor's file has it.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from accounts.agreements import pdf
from accounts.controls import audit
from accounts.customers.models import Account


@dataclass(frozen=True)
class Part:
    """One sheet. The customer's has only labelled fields, and names no staff and no other account."""

    title: object = ""
    """By default, the model's plural name."""
    staff_fields: str = ""
    """Names of fields that only the auditor's file has."""
    more: Mapping[object, Callable[[Any], object]] = field(default_factory=dict)
    """Further columns, by their headings."""
    joined: str = ""
    """The relation that those columns read."""
    rows: Callable[[Account], Q] | None = None
    """By default, those that lead to the account."""
    attachment: Callable[[Any], tuple[str, bytes]] | None = None
    """The name and content of a file that a row holds."""


FOR_BOTH = {
    "customers.Account": Part(),
    "customers.Customer": Part(
        more={_("e-mail"): lambda row: row.user.email, _("language"): lambda row: row.user.language},
        joined="user",
    ),
    "customers.BankAccount": Part(_("bank account")),
    "customers.DetailChange": Part(staff_fields="reason"),
    "customers.StandingChange": Part(_("status changes"), staff_fields="reason"),
    "onboarding.Application": Part(),
    "onboarding.Step": Part(_("steps of the application")),
    "onboarding.Document": Part(_("documents"), attachment=lambda row: (str(row), bytes(row.content))),
    "privacy.DataRequest": Part(),
    "phone_orders.PhoneOrder": Part(
        staff_fields="reference", more={_("instruction"): lambda row: row.summary}
    ),
    "agreements.Acceptance": Part(
        staff_fields="reference",
        more={_("Version"): lambda row: row.agreement.version},
        joined="agreement",
        attachment=lambda row: (row.agreement.file_name, pdf.of_acceptance(row)),
    ),
    "ledger.Posting": Part(
        _("Cash movements"),
        staff_fields="book",
        more={
            _("kind"): lambda row: row.entry.get_kind_display(),
            _("time"): lambda row: row.entry.time,
            _("trade date"): lambda row: row.entry.book_date,
        },
        joined="entry",
    ),
    "funding.Deposit": Part(),
    "funding.DepositMove": Part(_("deposits moved")),
    "funding.Withdrawal": Part(staff_fields="payment_list"),
    "funding.WithdrawalInstruction": Part(_("withdrawal instructions"), staff_fields="evidence"),
    "funding.Adjustment": Part(staff_fields="against"),
    "fees.PlanMembership": Part(_("fee plans"), more={_("name"): lambda row: row.plan.name}, joined="plan"),
    "fees.Subscription": Part(more={_("name"): lambda row: row.charge.name}, joined="charge"),
    "fees.PostedCharge": Part(
        staff_fields="owed", more={_("name"): lambda row: row.charge.name}, joined="charge"
    ),
    "controls.WithdrawalWait": Part(_("delays of withdrawals"), staff_fields="check_note"),
    "positions.Position": Part(),
    "orders.Order": Part(),
    "orders.Fill": Part(staff_fields="exchange_fee"),
    "orders.Correction": Part(staff_fields="reason"),
    "settlement.Statement": Part(),
    "settlement.ReplacedStatement": Part(),
    "risk.MarginCall": Part(),
    "risk.ForcedClose": Part(),
    "risk.Deficit": Part(),
    "risk.QuoteOrder": Part(),
    "risk.DeliveryRegistration": Part(),
    "risk.GoodsDelivery": Part(),
    "outreach.PhoneCall": Part(staff_fields="note"),
    "notices.Notice": Part(more={_("subject"): lambda row: row.subject, _("text"): lambda row: row.text}),
    "notices.Delivery": Part(staff_fields="error due_at"),
    "alerts.Alert": Part(
        _("price alerts"), more={_("contract"): lambda row: row.contract, _("price"): lambda row: row.price}
    ),
    "alerts.Watch": Part(_("watchlist"), more={_("contract"): lambda row: row.symbol}),
}

FOR_AUDITORS = {
    "customers.Note": Part(),
    "controls.Proposal": Part(),
    "controls.AuditEvent": Part(rows=audit.about),
    "onboarding.Arrival": Part(_("Balance moved in")),
    "introducers.Introduction": Part(more={_("name"): lambda row: row.introducer.name}, joined="introducer"),
    "funding.BankLine": Part(),
    "funding.BankEntry": Part(),
    "funding.Payout": Part(_("payments seen at the bank")),
    "orders.Instruction": Part(_("requests to the exchange")),
    "orders.Step": Part(_("steps of orders")),
    "orders.BracketChange": Part(_("changes of take-profit and stop-loss")),
    "orders.Break": Part(),
    "orders.StaffFill": Part(_("fills booked by staff")),
    "orders.LateReport": Part(_("late reports of fills")),
    "orders.PositionLimit": Part(),
}

LEFT_OUT = {
    "funding.WebhookCall": "It only recognises a repeated call. The bank line is in the file.",
    "customers.ContactCode": "It holds a secret. The change that it proves is a DetailChange.",
    "introducers.Referral": "It becomes an Introduction when the account is opened.",
    "orders.CloseRequest": "It only recognises a repeated request. The orders are in the file.",
    "orders.Trail": "It is the working state of a trailing stop.",
    "risk.Reminder": "It only stops a notice from being sent twice.",
    "preferences.Preference": "It is the layout of the screen.",
}

SECRET_FIELDS = {"password_hash", "key"}
"""In nobody's file. Nor are encrypted or binary fields, except as attachments."""
