"""Day closes and statements."""

from django.contrib import admin
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from portal.office import cells, columns
from portal.office.admin.base import BY_ACCOUNT, Records
from portal.office.admin.filters import done_filter, period_filter
from portal.office.tables import Column, Panel, Table, fields
from trading.settlement import statements
from trading.settlement.models import DayClose, Statement

_HELD = [
    Column(_("contract"), lambda row: row["contract"]),
    Column(_("lots"), lambda row: f"{row['quantity']:+}", numeric=True),
    Column(_("settlement price"), lambda row: cells.number(row["settlement_price"]), numeric=True),
]


@admin.register(DayClose)
class DayCloses(Records):
    list_display = columns.DAY_CLOSE
    ordering = ["-trade_date"]
    list_filter = [done_filter(_("status"), "finished_at", yes=_("Finished"), no=_("Not finished"))]


@admin.register(Statement)
class Statements(Records):
    list_display = [
        columns.ACCOUNT,
        columns.own_page(_("trade date"), lambda row: cells.day(row.trade_date), "trade_date"),
        *fields(Statement, "opening_balance", "fees", "realized_pnl", "closing_balance"),
        Column(_("day's P&L"), lambda row: cells.gain(row.daily_pnl), numeric=True, sort="daily_pnl"),
    ]
    details = fields(Statement, "deposits", "withdrawals")
    list_select_related = ["account__customer"]
    list_filter = [period_filter("trade_date")]
    search_fields = BY_ACCOUNT

    def panels(self, request: HttpRequest, row: Statement) -> list[Panel]:
        return [
            Table(_("Positions at the day's end"), _HELD, row.positions),
            Table(_("Fills"), columns.FILL, list(statements.trades(row))),
        ]
