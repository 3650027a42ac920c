"""Everything about one account."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.agreements.models import Acceptance
from accounts.controls import audit
from accounts.controls.models import AuditEvent, Broker, Proposal
from accounts.core import wording
from accounts.customers.models import Account, Customer, DetailChange, Note
from accounts.funding.models import Withdrawal
from accounts.ledger.models import Entry, Posting
from accounts.notices.models import Notice
from portal.office.approvals import columns as proposal_columns
from portal.office.customers import account_status, containment, records, related_lists
from portal.office.customers.columns import DETAIL_CHANGE, NOTE, NOTICE, phone
from portal.office.dealing.columns import ORDER, ORDER_ACTIONS, POSITION
from portal.office.earning import account_panel
from portal.office.legal.columns import ACCEPTANCE
from portal.office.money.columns import WITHDRAWAL, recent_changes
from portal.office.oversight import audit_columns
from portal.office.risk.columns import CALL_ACTIONS, FORCED_CLOSE, MARGIN_CALL
from portal.office.staff import security
from portal.office.ui import cells, columns
from portal.office.ui.pages import Link, offered
from portal.office.ui.tables import Column, Facts, Table, fields, may_view, permitted
from trading.orders import states
from trading.orders.models import Order
from trading.outreach.selectors import undeliverable_addresses
from trading.positions.models import Position
from trading.risk.models import ForcedClose, MarginCall
from trading.risk.selectors import overview

RECENT = 10
MOST_OPEN_ORDERS = 100

_IDENTITY = [
    *fields(Customer, "kind"),
    Column(_("identity document"), lambda row: f"{row.get_id_kind_display()} {row.id_number}"),
    *fields(Customer, "date_of_birth"),
    Column(_("e-mail"), lambda row: row.user.email),
    Column(_("phone"), lambda row: phone(row.phone)),
    *fields(Customer, "address", "representative"),
    Column(_("login"), lambda row: _("Enabled") if row.user.is_active else cells.badge(_("Disabled"), "bad")),
    Column(_("bank account"), lambda row: row.bank_account),
    Column(_("id at the exchange"), lambda row: row.account.exchange_id),
    Column(_("opened"), lambda row: f"{wording.moment(row.account.opened_at)} · {row.account.opened_by}"),
    Column(
        _("brokerage member"), lambda row: Broker.objects.filter(agent__user=row.account.opened_by_id).first()
    ),
]


_MOVEMENT = [
    Column(_("kind"), lambda row: cells.link(row.entry, row.entry.get_kind_display())),
    Column(_("amount"), lambda row: cells.gain(row.amount), numeric=True),
    Column(_("time"), lambda row: wording.moment(row.entry.time)),
    Column(_("trade date"), lambda row: wording.day(row.entry.book_date)),
]


def context(request: HttpRequest, account_id: int) -> dict[str, Any]:
    current = overview(account_id)
    account, positions = current.valuation.account, current.valuation.positions
    tables = _recent(request, account, _("Staff notes"), Note.objects.select_related("by"), NOTE)
    tables += (
        [Table(_("Positions"), POSITION, positions, cells.list_of(Position, q=account.number))]
        if may_view(Position, request)
        else []
    )
    tables += recent_changes(account.id) if may_view(Withdrawal, request) else []
    tables += _history(request, account)
    tables += account_panel.tables(request, account)
    tables += [_trail(account)] if may_view(AuditEvent, request) else []
    return {
        "account": account,
        "status": cells.status(account.status, account.get_status_display()),
        "call": _call(current.margin_call, current.valuation.figures.shortfall),
        "undeliverable": list(undeliverable_addresses(account.id).values_list("address", flat=True)),
        "lists": related_lists.links(request, account),
        "record_actions": offered(records.actions(account), request),
        "actions": offered([*_actions(account), *security.help_for(account.customer.user, request)], request),
        "figures": Facts("", columns.FIGURES, current.valuation),
        "identity": Facts(_("Customer"), _IDENTITY, account.customer),
        "panels": [table for table in tables if table.rows],
        "empty": [table.title for table in tables if not table.rows],
    }


def _trail(account: Account) -> Table:
    newest = AuditEvent.objects.filter(audit.about(account)).select_related("by").order_by("-id")[:RECENT]
    return Table(
        _("Audit trail"), audit_columns.EVENT, list(newest), cells.list_of(AuditEvent, q=account.number)
    )


def _call(call: MarginCall | None, shortfall: int) -> str:
    if call is None:
        return ""
    told = {"amount": wording.vnd(shortfall), "due": wording.moment(call.due)}
    return _("A margin call is open. The account is %(amount)s short, due by %(due)s.") % told


def _actions(account: Account) -> list[Link]:
    def change(text: object, name: str, icon: str, needs: str = "customers.change_account") -> Link:
        return Link(text, reverse(f"admin:{name}", args=[account.id]), icon, needs)

    deposit = f"{reverse('admin:deposit')}?account={account.number}"
    return [
        Link(_("Confirm a deposit"), deposit, "savings", "funding.add_deposit", "primary"),
        change(_("Enter a withdrawal"), "enter_withdrawal", "payments", "funding.change_withdrawal"),
        change(_("Adjust the cash"), "adjust", "exposure", "funding.add_adjustment"),
        change(
            _("Change the bank account"), "change_bank", "account_balance", "customers.change_bankaccount"
        ),
        change(_("Signed on paper"), "record_paper", "contract", "agreements.add_acceptance"),
        change(_("Enter an order"), "place_order", "edit_note", "orders.add_order"),
        change(_("Flatten"), "flatten", "layers_clear", "orders.add_order"),
        change(_("Force a close"), "force_close", "gavel", "risk.add_forcedclose"),
        *([] if account.exchange_id else [change(_("Record the exchange id"), "register", "verified")]),
        *account_panel.actions(account),
        *account_status.actions(account),
        *containment.actions(account),
    ]


def _recent(
    request: HttpRequest,
    account: Account,
    title: object,
    rows: QuerySet[Any],
    shown: Sequence[Column],
    most: int = RECENT,
) -> list[Table]:
    listed = Entry if rows.model is Posting else rows.model
    if not may_view(listed, request):
        return []
    newest = list(rows.filter(account=account).order_by("-id")[:most])
    return [Table(title, permitted(shown, request), newest, cells.list_of(listed, q=account.number))]


def _history(request: HttpRequest, account: Account) -> list[Table]:
    recent = partial(_recent, request, account)
    is_open = {"status__in": states.OPEN}
    return [
        *recent(
            _("Awaiting a second person"),
            Proposal.objects.filter(status=Proposal.Status.WAITING).select_related("proposed_by"),
            [*proposal_columns.SUMMARY, proposal_columns.DECISIONS],
        ),
        *recent(
            _("Open orders"),
            Order.objects.filter(**is_open),
            [*ORDER, ORDER_ACTIONS],
            MOST_OPEN_ORDERS,
        ),
        *recent(_("Recent orders"), Order.objects.exclude(**is_open), ORDER),
        *recent(_("Cash movements"), Posting.objects.select_related("entry"), _MOVEMENT),
        *recent(_("Withdrawals"), Withdrawal.objects.all(), WITHDRAWAL),
        *recent(_("Margin calls"), MarginCall.objects.all(), [*MARGIN_CALL, CALL_ACTIONS]),
        *recent(_("Forced closes"), ForcedClose.objects.all(), FORCED_CLOSE),
        *recent(_("Notices"), Notice.objects.prefetch_related("deliveries"), NOTICE),
        *recent(
            _("Changes of details"), DetailChange.objects.select_related("by", "approved_by"), DETAIL_CHANGE
        ),
        *recent(_("Acceptances"), Acceptance.objects.select_related("agreement"), ACCEPTANCE),
        account_status.history(account),
    ]
