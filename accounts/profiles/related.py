"""Finding the models whose rows belong to an account, from their foreign keys."""

from functools import cache

from django.apps import apps
from django.db.models import Model, Q

from accounts.customers.models import Account, Customer


@cache
def paths_to_account() -> dict[type[Model], tuple[str, ...]]:
    """For each such model, its lookups that lead to an account.

    A model that names no account or customer itself belongs to the account of the row that it points at.
    """
    found: dict[type[Model], tuple[str, ...]] = {Account: ("id",), Customer: ("account",)}
    while more := {
        model: paths
        for model in apps.get_models()
        if model not in found and (paths := _paths_through(model, found))
    }:
        found |= more
    return found


def belonging(model: type[Model], account_id: int) -> Q:
    return Q(*((path, account_id) for path in paths_to_account()[model]), _connector=Q.OR)


def _paths_through(model: type[Model], found: dict[type[Model], tuple[str, ...]]) -> tuple[str, ...]:
    return tuple(
        f"{field.name}__{path}".removesuffix("__id")
        for field in model._meta.fields
        for target, paths in found.items()
        if field.related_model is target
        for path in paths
    )
