"""Links from an account to every list that has rows of it."""

from typing import Any

from django.contrib import admin
from django.db.models import Exists, Model
from django.http import HttpRequest
from django.utils.text import capfirst

from accounts.customers.models import Account
from accounts.profiles import related
from portal.office.ui import cells
from portal.office.ui.pages import Link, offered
from portal.office.ui.tables import may_view


def links(request: HttpRequest, account: Account) -> list[Link]:
    addresses = {
        model: address
        for model in related.paths_to_account()
        if admin.site.is_registered(model)
        and may_view(model, request)
        and (address := _address(model, account))
    }
    asked = [
        Exists(model._default_manager.filter(related.belonging(model, account.id))) for model in addresses
    ]
    has_rows: Any = Account.objects.values_list("id", *asked).get(id=account.id)[1:]
    found = [
        Link(capfirst(str(model._meta.verbose_name_plural)), address)
        for (model, address), is_there in zip(addresses.items(), has_rows, strict=True)
        if is_there
    ]
    return offered(sorted(found, key=lambda link: str(link.text)), request)


def _address(model: type[Model], account: Account) -> str:
    """The model's list, narrowed to the account. Empty if that list cannot be narrowed."""
    if model is Account:
        return ""
    paths, listed = related.paths_to_account()[model], admin.site.get_model_admin(model)
    if any(f"{path}__number" in listed.search_fields for path in paths):
        return cells.list_of(model, q=account.number)
    return cells.list_of(model, account=account.id) if "account" in paths else ""
