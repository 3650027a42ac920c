"""A statement laid out as tables, and those as PDF or XLSX, in the reader's language."""

from dataclasses import dataclass
from datetime import UTC, date, datetime, time
from decimal import Decimal

from django.conf import settings
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from fpdf import FPDF, FontFace

from accounts.core import wording
from accounts.core.sheets import writing
from accounts.member import letterhead
from accounts.member.selectors import profile
from trading.positions.margin import average_price
from trading.settlement.models import Statement
from trading.settlement.statements import Issued

_MOVEMENTS = (
    "opening_balance",
    "deposits",
    "withdrawals",
    "fees",
    "taxes",
    "realized_pnl",
    "deliveries",
)
_FONT = "BeVietnamPro"


@dataclass(frozen=True)
class Table:
    title: str
    heads: list[str]
    rows: list[list[object]]


def tables(statement: Issued) -> list[Table]:
    figures = statement.figures

    def line(name: str) -> list[object]:
        return [capfirst(Statement._meta.get_field(name).verbose_name), getattr(figures, name)]  # type: ignore[union-attr]

    summary: list[list[object]] = [
        *map(line, _MOVEMENTS),
        *([f"{_('Monthly charge')}: {each}", -each.amount] for each in statement.charges),
        [capfirst(_("adjustments")), statement.other_adjustments],
        *map(line, ("closing_balance", "unrealized_pnl")),
        [capfirst(_("equity")), figures.equity],
        line("required_margin"),
        [f"{capfirst(_('margin ratio'))} (%)", figures.margin_ratio],
        [_("P&L against settlement prices (Art. 38)"), figures.daily_pnl],
    ]
    positions: list[list[object]] = [
        [
            p["contract"],
            p["quantity"],
            average_price(Decimal(p["cost"]), p["quantity"]),
            Decimal(p["settlement_price"]),
        ]
        for p in figures.positions
    ]
    undone = {"reversal": f" ({_('Reversal')})", "correction": f" ({_('Correction')})"}
    trades: list[list[object]] = [
        [
            f.time,
            f.contract,
            f.get_side_display() + undone.get(f.kind, f" ({_('Forced')})" if f.order.is_forced else ""),
            f.quantity,
            f.price,
            f.fee + f.tax,
            f.realized_pnl,
            f.currency,
        ]
        for f in statement.trades
    ]
    movements: list[list[object]] = [
        [p.entry.book_date, p.entry.get_kind_display(), p.amount] for p in statement.movements
    ]
    trade_heads = [
        _("time"),
        _("contract"),
        _("side"),
        _("lots"),
        _("price"),
        f"{_('fees and taxes')} (VND)",
        _("realised P&L"),
        _("Currency of the P&L"),
    ]
    earlier_rates = _("Corrections, at their own days' rates")
    conversions: list[list[object]] = [
        [c.trade_date, c.currency or earlier_rates, c.pnl, c.rate, c.amount] for c in statement.conversions
    ]
    conversion_heads = [_("trade date"), _("currency"), _("realised P&L"), _("Exchange rate"), "VND"]
    return [
        Table(_("Summary"), [_("item"), "VND"], summary),
        Table(
            _("Positions"), [_("contract"), _("lots"), _("average price"), _("settlement price")], positions
        ),
        Table(_("Trades"), trade_heads, trades),
        Table(_("Cash movements"), [_("trade date"), _("kind"), "VND"], movements),
        Table(_("Realised P&L in VND"), conversion_heads, conversions),
    ]


def xlsx(statement: Issued) -> bytes:
    summary, *others = tables(statement)
    summary.rows[:0] = [[label, text] for label, text in _heading(statement)]
    if contacts := profile().contacts:
        summary.rows.insert(1, [_("Contact the member"), " · ".join(contacts)])
    return writing.write(
        {table.title: [[*map(capfirst, table.heads)], *table.rows] for table in (summary, *others)}
    )


def pdf(statement: Issued) -> bytes:
    """The same bytes whenever it is made, until the member's details change."""
    page = _Page()
    page.set_creation_date(datetime.combine(statement.period.last, time(), UTC))
    for style, file in (("", "regular"), ("B", "bold")):
        page.add_font(_FONT, style, settings.ASSETS_DIR / f"static/dist/fonts/{file}.ttf")
    page.set_title(title := _("Account statement"))
    page.add_page()
    letterhead.draw(page, profile(), font=_FONT)
    page.set_font(_FONT, "B", 16)
    page.cell(h=12, text=title, new_x="LMARGIN", new_y="NEXT")
    page.set_font(_FONT, size=9)
    for label, text in _heading(statement):
        page.cell(w=35, h=5, text=label)
        page.multi_cell(w=0, h=5, text=text, align="L", new_x="LMARGIN", new_y="NEXT")
    for table in (each for each in tables(statement) if each.rows):
        _draw(page, table)
    return bytes(page.output())


class _Page(FPDF):
    def footer(self) -> None:
        self.set_y(-14)
        self.set_font(_FONT, size=8)
        self.cell(w=0, text=f"{self.page_no()} / {{nb}}", align="R")


def _draw(page: FPDF, table: Table) -> None:
    if page.will_page_break(35):
        page.add_page()
    page.ln(4)
    page.set_font(_FONT, "B", 11)
    page.cell(h=8, text=table.title, new_x="LMARGIN", new_y="NEXT")
    page.set_font(_FONT, size=8)
    page.set_draw_color(210)
    aligned = ["RIGHT" if isinstance(value, int | Decimal) else "LEFT" for value in table.rows[0]]
    widths = [1.5 if isinstance(value, datetime) else 1 for value in table.rows[0]]
    head = FontFace(emphasis="B", fill_color=(238, 241, 246))
    with page.table(
        borders_layout="HORIZONTAL_LINES",
        text_align=aligned,
        col_widths=widths,
        headings_style=head,
        line_height=4,
        padding=1,
    ) as grid:
        grid.row([str(capfirst(each)) for each in table.heads])
        for row in table.rows:
            grid.row([_spelt(value) for value in row])


def _heading(statement: Issued) -> list[tuple[str, str]]:
    account, period = statement.figures.account, statement.period
    days = dict.fromkeys(map(wording.day, (period.first, period.last)))
    labels = map(capfirst, (_("member"), _("customer"), _("account"), _("period")))
    texts = (
        f"{profile().name} ({settings.MEMBER_CODE})",
        account.customer.name,
        account.number,
        " – ".join(days),
    )
    lines = [(str(label), text) for label, text in zip(labels, texts, strict=True)]
    if statement.restatements:
        lines.append((_("Version"), str(statement.version)))
    for label, restatement in ((_("Restated"), statement.made_by), (_("Replaced"), statement.replaced_by)):
        if restatement:
            lines.append((label, f"{wording.moment(restatement.time)}: {restatement.reason}"))
    return lines


def _spelt(value: object) -> str:
    match value:
        case datetime():
            return wording.moment(value)
        case date():
            return wording.day(value)
        case int() | Decimal():
            return wording.number(value)
    return "–" if value is None else str(value)
