"""The list of products, and adding or correcting one."""

from functools import cached_property
from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from accounts.core import wording
from portal.office.approvals.actions import ProposingFigures
from portal.office.rulebook import warnings
from portal.office.rulebook.product_form import NewProductForm, SpecForm, initial_like
from portal.office.ui import cells
from portal.office.ui.forms import ProductField, today
from portal.office.ui.pages import Link, offered, page
from portal.office.ui.tables import Column, Table, buttons, may_view, permitted
from trading.catalogue import products
from trading.catalogue.review import Review, reviews
from trading.markets.labels import name_of
from trading.markets.models import ProductSpec
from trading.markets.selectors import rulebook

NEEDS = "markets.add_decision"

_COLUMNS = [
    Column(_("product"), lambda row: cells.two_lines(row.product.code, name_of(row.product))),
    Column(
        _("size of a lot"),
        lambda row: cells.two_lines(
            f"{wording.number(row.product.size)} {row.product.size_unit}", row.product.venue
        ),
    ),
    Column(_("price step"), lambda row: f"{wording.number(row.product.tick_size)} {row.product.quote_unit}"),
    Column(
        _("initial margin"), lambda row: f"{wording.number(row.margin)} {row.product.currency}", numeric=True
    ),
    Column(_("fee"), lambda row: wording.vnd(row.fee.total), numeric=True),
    Column(_("status"), warnings.badges),
]


def product_list(request: HttpRequest) -> HttpResponse:
    if not may_view(ProductSpec, request):
        raise PermissionDenied
    added = set(ProductSpec.objects.values_list("code", flat=True))

    def actions(row: Review) -> str:
        code = row.product.code
        like = cells.button(_("Add a like one"), f"{reverse('admin:add_product')}?like={code}")
        correct = cells.button(_("Correct it"), reverse("admin:correct_product", args=[code]))
        return format_html("{}{}", correct if code in added else "", like)

    rows = sorted(reviews(), key=lambda row: row.product.code not in added)
    table = Table(_("Products"), permitted([*_COLUMNS, buttons(NEEDS, actions)], request), rows)
    links = [
        Link(_("Add a product"), reverse("admin:add_product"), "add", NEEDS, "primary"),
        Link(_("Confirm margins and fees"), reverse("admin:confirm_figures"), "fact_check", NEEDS),
    ]
    return page(
        request, "office/products.html", title=_("Products"), panel=table, links=offered(links, request)
    )


class _ProductPage(ProposingFigures):
    needs = NEEDS
    template_name = "office/product_form.html"

    def form_valid(self, form: Any) -> HttpResponse:
        self.form = form
        return super().form_valid(form)

    def back(self) -> str:
        return reverse("admin:products")


class AddProduct(_ProductPage):
    form_class = NewProductForm
    title = _("Add a product")
    explanation = _(
        "Copy the terms from MXV's specification. Once a second person approves, it can be traded from its "
        "first day, with no restart."
    )

    def get_initial(self) -> dict[str, Any]:
        usual = {"long_weekdays": 2, "short_weekdays": 2, "close_out_time": "21:00", "exchange_fee": 0}
        like = rulebook().products.get(self.request.GET.get("like", ""))
        return (initial_like(like) if like else usual) | {"code": "", "source": "", "listed_from": today()}

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        choices = ProductField(everything=_("An empty form")).choices
        return super().get_context_data(**kwargs) | {"likes": choices}

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        return self.send(products.draft(spec=self.form.spec(), figures=self.form.figures(), by=self.staff))


class CorrectProduct(_ProductPage):
    form_class = SpecForm
    title = _("Correct a product")
    explanation = _(
        "Size, units and price step can change only until the first order. Margins, fees and limits are "
        "changed by decisions."
    )

    @cached_property
    def spec(self) -> ProductSpec:
        if (found := products.added(self.kwargs["code"])) is None:
            raise Http404
        return found

    def get_initial(self) -> dict[str, Any]:
        return {field.name: getattr(self.spec, field.name) for field in self.spec.own_fields()}

    def get_form(self, form_class: Any = None) -> Any:
        form = super().get_form()
        form.fields["code"].disabled = True
        return form

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        return self.send(products.draft_correction(spec=self.form.spec(), by=self.staff))
