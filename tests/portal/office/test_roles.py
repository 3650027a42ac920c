"""Every route of the back office and the API, tried by everybody."""

import re
from fnmatch import fnmatchcase
from pathlib import Path

from django.contrib.auth.models import Group, Permission
from django.core.management.sql import emit_post_migrate_signal
from django.db import transaction
from django.test import Client
from django.urls import get_resolver

from accounts.controls.roles import INTRODUCER, ROLES
from portal.office.ui.cells import page_of

LETTERS = {"U" if role == "auditor" else role[0].upper(): role for role in ROLES if role != INTRODUCER}
LINES = Path(__file__).with_name("expected_access.txt").read_text().splitlines()
EXPECTED = [line.rsplit(maxsplit=1) for line in LINES if line and not line.startswith("#")]
SAMPLES = {"<period:period>": "2025-05", "<file_kind:kind>": "pdf", "<slug:table>": "fees"}


def routes(patterns, prefix=""):
    for each in patterns:
        if hasattr(each, "url_patterns"):
            yield from routes(each.url_patterns, prefix + str(each.pattern))
        else:
            yield prefix + str(each.pattern), each


def under(prefix):
    return [(route, each) for route, each in routes(get_resolver().url_patterns) if route.startswith(prefix)]


def address(route):
    """Of a row that does not exist, so that getting past the door does nothing."""
    route = re.sub(r"\^?\(\?P<\w+>.*\)|\$", lambda found: "" if found[0] == "$" else "customers", route)
    return "/" + re.sub("<.*?>", lambda found: SAMPLES.get(found[0], "0"), route)


def expected(name):
    found = (
        who for names, who in EXPECTED if any(fnmatchcase(name, each.strip()) for each in names.split("|"))
    )
    who = next(found, None)
    assert who, f"Add {name} to expected_access.txt."
    return set(who) - {"-"}


def passes(client, method, url, **options):
    with transaction.atomic():
        response = client.generic(method, url, **options)
        transaction.set_rollback(True)
    assert response.status_code != 500, url
    return response.status_code not in (401, 403) and "/login/?next" not in response.get("Location", "")


def everybody(world, in_role):
    logins = {letter: in_role(role, "001" if role == "broker" else None) for letter, role in LETTERS.items()}
    return logins | {"c": world.customer().customer.user}


def test_every_page_lets_in_just_whom_the_table_says(world, in_role, sign_in):
    clients = {who: sign_in(user) for who, user in everybody(world, in_role).items()} | {"s": Client()}
    pages, wrong = under("office/"), {}
    for route, pattern in pages:
        name = pattern.name or "unnamed"
        # Django makes these for every list. The administrator holds all that any role holds.
        tried = "ABs" if name.endswith(("_add", "_delete", "_history", "unnamed")) else clients
        # A list refuses an unknown filter after the door and before the work.
        found = {who for who in tried if passes(clients[who], "GET", f"{address(route)}?no_such_filter=1")}
        if found != expected(name) & set(tried):
            wrong[route] = found

    assert (wrong, len(pages) > 250) == ({}, True)


def test_every_api_route_lets_in_just_whom_the_table_says(world, in_role):
    clients = {who: world.api(user) for who, user in everybody(world, in_role).items()} | {"s": Client()}
    unreadable, seen = {"data": "[", "content_type": "application/json"}, {}
    for route, pattern in under("api/v1/"):
        for method in ("GET", "POST", "PUT", "PATCH", "DELETE"):
            if hasattr(pattern.callback.cls, method.lower()):
                name = f"{method} {re.sub('<.*?>', '_', route.removeprefix('api/v1/'))}"
                tried = "OPTIONS" if name == "GET schema" else method  # Building it takes seconds.
                found = (who for who in clients if passes(clients[who], tried, address(route), **unreadable))
                seen[name] = set(found)

    assert len(seen) > 80
    assert {name: found for name, found in seen.items() if found != expected(name)} == {}


def test_migrate_puts_the_roles_back_and_nobody_edits_them(world, in_role, office):
    auditor = Group.objects.get(name="auditor")
    auditor.permissions.set([Permission.objects.get(codename="add_deposit")])
    Group.objects.get(name="dealer").delete()

    emit_post_migrate_signal(0, False, "default")

    assert set(Group.objects.values_list("name", flat=True)) == set(ROLES)
    assert {each.codename.partition("_")[0] for each in auditor.permissions.all()} == {"view"}
    assert office.post(page_of(auditor), {"name": "auditor"}).status_code == 403


def test_the_roles_name_only_permissions_that_exist(world):
    known = {".".join(each) for each in Permission.objects.values_list("content_type__app_label", "codename")}
    apps = {name.partition(".")[0] for name in known}
    wanted = {name for name in ROLES["administrator"].permissions if name.partition(".")[0] in apps}
    assert wanted - known == {"markets.view_*"}
