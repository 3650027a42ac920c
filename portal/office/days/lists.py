"""Lists of day closes, customers' statements, settlement prices, restatements and reconciliations."""

from operator import itemgetter

from django.contrib import admin
from django.db.models import Window
from django.db.models.functions import RowNumber
from django.http import HttpRequest
from django.urls import reverse
from django.utils.html import format_html_join
from django.utils.translation import gettext_lazy as _

from accounts.core import wording
from portal.api import files
from portal.office.approvals.panels import of_rows
from portal.office.days import reconciling
from portal.office.days.columns import CORRECT_FINAL_PRICE, DAY_CLOSE, RESTATEMENT
from portal.office.dealing.columns import FILL
from portal.office.ui import cells, columns
from portal.office.ui.filters import done_filter, period_filter
from portal.office.ui.lists import BY_ACCOUNT, Records
from portal.office.ui.pages import Link
from portal.office.ui.tables import Column, Panel, Table, account_column, buttons, fields
from trading.markets.models import SettlementPrice
from trading.settlement.models import (
    DayClose,
    FinalPrice,
    Reconciliation,
    ReplacedStatement,
    Restatement,
    Statement,
)
from trading.settlement.statements import Issued, Period

_HELD = [
    Column(_("contract"), lambda row: row["contract"]),
    Column(_("lots"), lambda row: f"{row['quantity']:+}", numeric=True),
    Column(_("settlement price"), lambda row: cells.number(row["settlement_price"]), numeric=True),
]


def _files(row: Statement, query: str = "") -> str:
    urls = {
        kind: reverse("admin:statement_file", args=[row.account_id, row.trade_date, kind]) + query
        for kind in files.TYPES
    }
    return format_html_join("", "{}", ((cells.button(kind.upper(), url),) for kind, url in urls.items()))


_REPLACED = [
    Column(_("Version"), lambda row: row.version, numeric=True),
    Column(_("Replaced"), lambda row: wording.moment(row.restatement.time)),
    Column(_("reason"), lambda row: cells.prose(row.restatement.reason)),
    Column(_("equity"), lambda row: wording.vnd(row.equity), numeric=True),
    *fields(ReplacedStatement, "daily_pnl"),
    buttons("", lambda row: _files(row.statement, f"?version={row.version}")),
]


@admin.register(DayClose)
class DayCloses(Records):
    list_display = DAY_CLOSE
    ordering = ["-trade_date"]
    list_filter = [done_filter(_("status"), "finished_at", yes=_("Finished"), no=_("Not finished"))]


@admin.register(Statement)
class Statements(Records):
    list_display = [
        columns.ACCOUNT,
        columns.own_day(_("trade date"), "trade_date"),
        *fields(Statement, "opening_balance", "fees", "realized_pnl", "closing_balance"),
        Column(_("day's P&L"), lambda row: cells.gain(row.daily_pnl), numeric=True, sort="daily_pnl"),
        buttons("", _files),
    ]
    details = fields(
        Statement,
        "deposits",
        "withdrawals",
        "taxes",
        "deliveries",
        "adjustments",
        "unrealized_pnl",
        "required_margin",
        "closes_short",
    )
    list_select_related = ["account__customer"]
    list_filter = [period_filter("trade_date")]
    search_fields = BY_ACCOUNT

    def lookup_allowed(self, lookup: str, value: str, request: HttpRequest | None = None) -> bool:
        return lookup == "replaced__restatement" or super().lookup_allowed(lookup, value, request)

    def panels(self, request: HttpRequest, row: Statement) -> list[Panel]:
        version = Window(RowNumber(), order_by="restatement")
        replaced = list(
            row.replaced.select_related("restatement").annotate(version=version).order_by("version")
        )
        return [
            *([Table(_("Replaced versions"), _REPLACED, replaced)] if replaced else []),
            Table(_("Positions at the day's end"), _HELD, row.positions),
            Table(_("Fills"), FILL, list(Issued(Period(row.trade_date, row.trade_date), row).trades)),
        ]


@admin.register(SettlementPrice)
class SettlementPrices(Records):
    list_display = fields(SettlementPrice, "contract", "price", "trade_date")
    list_filter = [period_filter("trade_date")]
    search_fields = ["contract"]
    ordering = ["-trade_date", "contract"]

    def links(self) -> list[Link]:
        return [
            Link(
                _("Enter a price"),
                reverse("admin:enter_price"),
                "add",
                "settlement.change_dayclose",
                "primary",
            ),
            Link(
                _("Import a spreadsheet"),
                reverse("admin:import_prices"),
                "upload",
                "settlement.change_dayclose",
            ),
        ]


_PRICE_CHANGE = [
    Column(_("contract"), itemgetter(0)),
    Column(_("old price"), lambda row: cells.number(row[1]["old"]), numeric=True),
    Column(_("new price"), lambda row: cells.number(row[1]["new"]), numeric=True),
]
_RESTATED = [
    account_column(_("account"), lambda row: row.statement.account),
    Column(_("statement"), lambda row: cells.link(row.statement, wording.day(row.statement.trade_date))),
    Column(_("equity before"), lambda row: wording.vnd(row.equity), numeric=True),
    Column(_("equity now"), lambda row: wording.vnd(row.statement.equity), numeric=True),
]
_SHOWN = 100


@admin.register(Restatement)
class Restatements(Records):
    list_display = RESTATEMENT
    details = fields(Restatement, "by")
    list_filter = [done_filter(_("status"), "finished_at", yes=_("Finished"), no=_("Not finished"))]

    def links(self) -> list[Link]:
        needs = "settlement.change_dayclose"
        return [Link(_("Restate a closed day"), reverse("admin:restate"), "history", needs, "primary")]

    def panels(self, request: HttpRequest, row: Restatement) -> list[Panel]:
        replaced = row.replacedstatement_set.select_related("statement__account__customer").order_by("id")
        return [
            Table(_("Settlement prices"), _PRICE_CHANGE, sorted(row.prices.items())),
            Table(
                _("Statements replaced"),
                _RESTATED,
                list(replaced[:_SHOWN]),
                cells.list_of(Statement, replaced__restatement=row.id),
                replaced.count(),
                _("No statement rested on these prices."),
            ),
        ]


@admin.register(FinalPrice)
class FinalPrices(Records):
    list_display = [
        *fields(FinalPrice, "contract", "price", "reason", "time", "by", "applied_at"),
        CORRECT_FINAL_PRICE,
    ]
    list_select_related = ["by"]
    search_fields = ["contract"]

    def links(self) -> list[Link]:
        needs = "settlement.change_dayclose"
        return [
            Link(_("Enter a final settlement price"), reverse("admin:final_price"), "add", needs, "primary")
        ]


@admin.register(Reconciliation)
class Reconciliations(Records):
    list_display = [
        columns.own_day(_("trade date"), "trade_date"),
        *fields(Reconciliation, "subject", "rows"),
        Column(_("differences"), lambda row: len(row.differences), numeric=True),
        Column(_("result"), reconciling.verdict),
        *fields(Reconciliation, "time", "by"),
    ]
    list_select_related = ["by"]

    def links(self) -> list[Link]:
        return [
            Link(
                _("Compare with MXV's file"),
                reverse("admin:reconcile"),
                "upload",
                "settlement.add_reconciliation",
                "primary",
            )
        ]

    def panels(self, request: HttpRequest, row: Reconciliation) -> list[Panel]:
        return [reconciling.differences(row), *of_rows(list(row.tally.rows()))]
