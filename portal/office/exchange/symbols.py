"""Each product's symbol and price factor at the counterparty, and proposing a change to them."""

from decimal import Decimal
from functools import cached_property
from typing import Any

from django import forms
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.core.money import spell
from portal.office.approvals.actions import ProposingFigures
from portal.office.ui import cells
from portal.office.ui.pages import page
from portal.office.ui.tables import Column, Table, buttons, may_view, permitted
from trading.exchange import selectors, services
from trading.exchange.models import ProductSymbol
from trading.exchange.symbols import PRICE_FACTORS, Dialect, Naming
from trading.markets.selectors import rulebook


def symbols(request: HttpRequest) -> HttpResponse:
    if not may_view(ProductSymbol, request):
        raise PermissionDenied
    panels = [_table(dialect, request) for dialect in selectors.dialects_in_use()]
    return page(request, "office/record.html", title=_("Product symbols"), panels=panels)


def _table(dialect: Dialect, request: HttpRequest) -> Table:
    entered = {each.product for each in selectors.namings(dialect=dialect)}
    products = rulebook().products

    def change(row: Naming) -> str:
        return cells.button(_("Change"), reverse("admin:change_symbol", args=[dialect, row.product]))

    columns = [
        Column(_("product"), lambda row: cells.two_lines(row.product, products[row.product].quote_unit)),
        Column(_("symbol"), lambda row: row.symbol),
        Column(_("price factor"), lambda row: cells.number(row.price_factor), numeric=True),
        Column(_("source"), lambda row: _("Entered by staff") if row.product in entered else _("Default")),
        buttons(ChangeSymbol.needs, change),
    ]
    rows = list(selectors.namings_in_force(dialect=dialect).values())
    history = cells.list_of(ProductSymbol) if entered else ""
    return Table(dict(ProductSymbol.DIALECTS)[dialect], permitted(columns, request), rows, history)


class SymbolForm(forms.Form):
    symbol = forms.CharField(
        label=_("Symbol"), max_length=32, help_text=_("Without the month and the year, such as F.US.ZCE.")
    )
    price_factor = forms.TypedChoiceField(
        label=_("Price factor"),
        choices=lambda: [(spell(each), cells.number(each)) for each in PRICE_FACTORS],
        coerce=Decimal,
        help_text=_("The counterparty's price is ours times this."),
    )
    reason = forms.CharField(label=_("Reason"), max_length=200)


class ChangeSymbol(ProposingFigures):
    needs = "exchange.add_productsymbol"
    form_class = SymbolForm
    explanation = _(
        "A wrong symbol trades another contract, and a wrong factor another price. "
        "The product can have no order at the exchange when this is approved."
    )

    @cached_property
    def current(self) -> Naming:
        if self.kwargs["dialect"] in selectors.dialects_in_use():
            namings = selectors.namings_in_force(dialect=Dialect(self.kwargs["dialect"]))
            if found := namings.get(self.kwargs["product"]):
                return found
        raise Http404

    @property
    def title(self) -> str:  # type: ignore[override]
        return _("Change the symbol of %(product)s") % {"product": self.current.product}

    def get_initial(self) -> dict[str, Any]:
        return {"symbol": self.current.symbol, "price_factor": spell(self.current.price_factor)}

    def back(self) -> str:
        return reverse("admin:symbols")

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        about = {"dialect": self.kwargs["dialect"], "product": self.current.product}
        return self.send(services.draft_symbol(**about, **given, by=self.staff))
