"""Lists of day closes, customers' statements, settlement prices and reconciliations."""

from django.contrib import admin
from django.http import HttpRequest
from django.urls import reverse
from django.utils.html import format_html_join
from django.utils.translation import gettext_lazy as _

from portal.api import files
from portal.office.approvals.panels import of_rows
from portal.office.days import reconciling
from portal.office.days.columns import DAY_CLOSE
from portal.office.dealing.columns import FILL
from portal.office.ui import cells, columns
from portal.office.ui.filters import done_filter, period_filter
from portal.office.ui.lists import BY_ACCOUNT, Records
from portal.office.ui.pages import Link
from portal.office.ui.tables import Column, Panel, Table, buttons, fields
from trading.markets.models import SettlementPrice
from trading.settlement.models import DayClose, Reconciliation, Statement
from trading.settlement.statements import Issued, Period

_HELD = [
    Column(_("contract"), lambda row: row["contract"]),
    Column(_("lots"), lambda row: f"{row['quantity']:+}", numeric=True),
    Column(_("settlement price"), lambda row: cells.number(row["settlement_price"]), numeric=True),
]


def _files(row: Statement) -> str:
    urls = {
        kind: reverse("admin:statement_file", args=[row.account_id, row.trade_date, kind])
        for kind in files.TYPES
    }
    return format_html_join("", "{}", ((cells.button(kind.upper(), url),) for kind, url in urls.items()))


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

    def panels(self, request: HttpRequest, row: Statement) -> list[Panel]:
        return [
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
