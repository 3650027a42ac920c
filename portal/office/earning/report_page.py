"""The report of any period: lots, fees, money and customers, in all, by product and by introducer."""

from collections.abc import Callable
from datetime import date, timedelta
from operator import attrgetter
from typing import Any, NamedTuple

from django import forms
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.utils.html import format_html
from django.utils.http import urlencode
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from accounts.core import wording
from accounts.core.sheets import writing
from accounts.introducers.models import Introducer
from portal.api.files import download
from portal.office.earning import columns
from portal.office.earning.charts import Chart, Ranking, Series
from portal.office.ui.filters import DatesForm
from portal.office.ui.forms import ProductField, today
from portal.office.ui.pages import Link, offered, page
from portal.office.ui.tables import Column, Facts, Table, may_view
from trading.earning import selectors
from trading.earning.figures import Figures
from trading.earning.models import DayTotal, Scope
from trading.earning.selectors import Line, Report
from trading.earning.summing import WHOLE, Part

USUAL_DAYS = 30
MOST_SHOWN = 60

when_empty: list[Callable[[], list[Link]]] = []
"""Buttons from other apps, such as the sandbox, for a report with no trades."""


class Named(NamedTuple):
    name: str
    figures: Figures
    active_customers: int
    query: str = ""


def _money(label: StrOrPromise, name: str) -> Column:
    return columns.money(label, attrgetter(f"figures.{name}"))


LOTS = columns.count(_("lots"), attrgetter("figures.lots"))
FEES = _money(_("trading fees"), "fees")
FEES_OWED = _money(_("of which owed to MXV"), "fees_owed")
MXVS_PART = _money(_("Fees owed to MXV"), "fees_owed")
NET_FEES = _money(_("net fees"), "net_fees")
CHARGES = _money(_("monthly charges"), "charges")
EARNED = _money(_("Fees earned"), "earned")
OWED = _money(_("Fees owed to MXV"), "owed")
COMMISSION = _money(_("commission posted"), "commission")
MONEY_IN = _money(_("money in"), "deposits")
MONEY_OUT = _money(_("money out"), "withdrawals")
NEW = columns.count(_("new customers"), attrgetter("figures.new_customers"))
ACTIVE = columns.count(_("active customers"), attrgetter("active_customers"))

_SHOWN: dict[str, list[Column]] = {
    Scope.ALL: [LOTS, EARNED, OWED, COMMISSION, MONEY_IN, MONEY_OUT, NEW, ACTIVE],
    Scope.PRODUCT: [LOTS, FEES, MXVS_PART, NET_FEES, ACTIVE],
    Scope.INTRODUCER: [LOTS, NET_FEES, MXVS_PART, COMMISSION, MONEY_IN, MONEY_OUT, NEW, ACTIVE],
}
_EARNINGS = [
    FEES,
    FEES_OWED,
    CHARGES,
    _money(_("charges owed to MXV"), "charges_owed"),
    _money(_("adjustments"), "adjustments"),
    EARNED,
    COMMISSION,
    _money(_("earned after commission"), "after_commission"),
]
_STEPS = {
    "day": (_("By day"), "%d/%m"),
    "week": (_("By week"), "%d/%m"),
    "month": (_("By month"), "%m/%Y"),
    "year": (_("By year"), "%Y"),
}


class ReportForm(DatesForm):
    product = ProductField(everything=_("Every product"))
    introducer = forms.ModelChoiceField(Introducer.objects.all(), required=False)

    @property
    def part(self) -> Part:
        if introducer := self.cleaned_data["introducer"]:
            return Part.of_introducer(introducer.id)
        return Part(Scope.PRODUCT.value, code) if (code := self.cleaned_data["product"]) else WHOLE


def earnings(request: HttpRequest) -> HttpResponse:
    if not may_view(DayTotal, request):
        raise PermissionDenied
    usual = {"from": today() - timedelta(days=USUAL_DAYS - 1), "to": today()}
    form = ReportForm(request.GET.dict() if request.GET.keys() & usual else request.GET.dict() | usual)
    context: dict[str, Any] = {"title": _("Earnings report"), "form": form}
    if not form.is_valid():
        return page(request, "office/earnings.html", **context, periods=_periods({}))
    part, given = form.part, form.cleaned_data
    report = selectors.report(first=given["from"] or date.min, last=given["to"] or today(), part=part)
    dates = {name: given[name] or "" for name in usual}
    chosen = {} if part == WHOLE else {part.scope: part.key}
    names = _names(report, part)
    if "export" in request.GET:
        return download(f"earnings-{report.first}-{report.last}.xlsx", _workbook(report, part, names))
    links = [Link(_("Download"), f"?{urlencode(dates | chosen | {'export': 'xlsx'})}", "download")]
    is_empty = not any(line.figures.lots for line in report.parts.values())
    return page(
        request,
        "office/earnings.html",
        **context,
        periods=_periods(chosen, dates),
        links=links,
        chosen=chosen,
        narrowed_to=chosen and names[part],
        widen=f"?{urlencode(dates)}",
        is_empty=is_empty,
        offers=offered([link for links in when_empty for link in links()] if is_empty else [], request),
        tiles=Facts("", _SHOWN[part.scope], report.parts[part]),
        charts=[*_charts(report, part), *([] if chosen else _rankings(report, names))],
        panels=_panels(report, part, names, dates),
    )


def _periods(chosen: dict[str, str], dates: dict[str, Any] | None = None) -> list[Link]:
    day = today()
    month_ago = day.replace(day=1) - timedelta(days=1)
    periods = [
        (_("Past 30 days"), day - timedelta(days=USUAL_DAYS - 1), day),
        (_("This month"), day.replace(day=1), day),
        (_("Last month"), month_ago.replace(day=1), month_ago),
        (_("This year"), day.replace(month=1, day=1), day),
    ]
    asked: list[tuple[object, dict[str, Any]]] = [
        (text, {"from": first, "to": last}) for text, first, last in periods
    ]
    return [
        Link(text, f"?{urlencode({**each, **chosen})}", style="small info" if each == dates else "small")
        for text, each in asked
    ]


def _names(report: Report, chosen: Part) -> dict[Part, str]:
    names = {WHOLE: str(_("Total")), Part.of_introducer(None): str(_("No introducer"))}
    names |= {Part.of_introducer(id_): name for id_, name in Introducer.objects.values_list("id", "name")}
    products = (part for part in (*report.parts, chosen) if part.scope == Scope.PRODUCT)
    return names | {part: columns.product_name(part.key) for part in products}


def _rows(report: Report, scope: str, names: dict[Part, str]) -> list[Named]:
    rows = [
        Named(names[part], line.figures, line.active_customers, part.key and f"{scope}={part.key}")
        for part, line in report.parts.items()
        if part.scope == scope and line != Line()
    ]
    return sorted(rows, key=lambda row: (-row.figures.net_fees, row.name))


def _series(column: Column) -> Series:
    assert column.exported
    return Series(column.short_description, column.exported[0][1])  # type: ignore[arg-type]


def _charts(report: Report, part: Part) -> list[Chart]:
    points = [(f"{day:{_STEPS[report.step][1]}}", line) for day, line in report.series.items()]
    wanted: list[tuple[object, list[Column], Callable[[int], str]]] = [
        (_("Fees"), [EARNED, OWED] if part == WHOLE else [NET_FEES, MXVS_PART], wording.vnd),
        (_("Lots"), [LOTS], wording.number),
        (_("Money in and out"), [MONEY_IN, MONEY_OUT], wording.vnd),
        (_("Customers"), [ACTIVE, NEW], wording.number),
    ]
    charts = (
        Chart(title, [_series(each) for each in drawn if each in _SHOWN[part.scope]], points, spell)
        for title, drawn, spell in wanted
    )
    return [chart for chart in charts if any(chart.values)]


def _rankings(report: Report, names: dict[Part, str]) -> list[Ranking]:
    titles = {Scope.PRODUCT: _("Net fees by product"), Scope.INTRODUCER: _("Net fees by introducer")}
    rankings = (
        Ranking(title, [(row.name, row.figures.net_fees) for row in _rows(report, scope, names)])
        for scope, title in titles.items()
    )
    return [each for each in rankings if each.lines()]


def _panels(report: Report, part: Part, names: dict[Part, str], dates: dict[str, Any]) -> list[Table | Facts]:
    def narrowing(row: Named) -> object:
        url = f"?{urlencode(dates)}&{row.query}"
        return format_html('<a class="o-link" href="{}">{}</a>', url, row.name) if row.query else row.name

    if part != WHOLE:
        steps = [
            Named(wording.day(day), **vars(line)) for day, line in report.series.items() if line != Line()
        ]
        shown = [Column(_("date"), attrgetter("name")), *_SHOWN[part.scope]]
        return [Table(_STEPS[report.step][0], shown, steps[::-1])]
    panels: list[Table | Facts] = [Facts(_("What was earned"), _EARNINGS, report.parts[WHOLE])]
    for scope, title, label in _BREAKDOWNS:
        rows = _rows(report, scope, names)
        if others := rows[MOST_SHOWN:]:
            figures = sum((row.figures for row in others), Figures())
            active = sum(row.active_customers for row in others)
            rows[MOST_SHOWN:] = [Named(str(_("All others: see the download")), figures, active)]
        total = [Named(names[WHOLE], **vars(report.parts[WHOLE]))] if rows else []
        panels.append(Table(title, [Column(label, narrowing), *_SHOWN[scope]], [*rows, *total]))
    return panels


_BREAKDOWNS = [
    (Scope.PRODUCT.value, _("By product"), _("product")),
    (Scope.INTRODUCER.value, _("By introducer"), _("introducer")),
]


def _workbook(report: Report, part: Part, names: dict[Part, str]) -> bytes:
    name = attrgetter("name")
    shown = list(dict.fromkeys([LOTS, *(_EARNINGS if part == WHOLE else []), *_SHOWN[part.scope]]))
    summary: list[Any] = [
        (capfirst(_("item")), names[part]),
        (_("From"), report.first),
        (_("To"), report.last),
        *zip(*columns.sheet(shown, [report.parts[part]]), strict=True),
    ]
    steps = [Named(day, **vars(line)) for day, line in report.series.items()]  # type: ignore[arg-type]
    sheets = {
        str(_("Summary")): summary,
        str(_STEPS[report.step][0]): columns.sheet([Column(_("date"), name), *shown], steps),
    }
    for scope, title, label in _BREAKDOWNS if part == WHOLE else ():
        sheets[str(title)] = columns.sheet([Column(label, name), *_SHOWN[scope]], _rows(report, scope, names))
    return writing.write(sheets)
