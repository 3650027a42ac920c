from django.urls import reverse

from accounts.customers.models import Account
from portal.office.ui.cells import page_of


def test_each_change_is_offered_in_its_turn_and_needs_a_reason_and_the_permission(world, clerk):
    account = world.customer(cash=0)
    reader, staff = (
        clerk("customers.view_account"),
        clerk("customers.view_account", "customers.change_account"),
    )
    for name, status in [
        ("restrict", "restricted"),
        ("lift_restriction", "active"),
        ("close_account", "closed"),
        ("reopen", "active"),
    ]:
        url, given = reverse(f"admin:{name}", args=[account.id]), {"reason": f"Why {name}"}
        assert url in staff.get(page_of(account)).text
        assert reader.post(url, given).status_code == 403
        assert staff.post(url).context["form"].errors.keys() == {"reason"}
        page = staff.post(url, given, follow=True).text
        assert (Account.objects.get().status, given["reason"] in page, url in page) == (status, True, False)


def test_the_closing_page_says_what_is_in_the_way(world, office):
    account = world.customer()
    world.trade(account, 1)
    page = office.get(reverse("admin:close_account", args=[account.id])).text
    assert ("open positions" in page, "must be zero" in page) == (True, True)
