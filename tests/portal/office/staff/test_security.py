import pytest
from django.core.management import CommandError, call_command
from django.test import Client
from django.urls import reverse

from accounts.users import lockout, logins
from accounts.users.models import Device, User
from portal.office.ui.cells import page_of
from tests.support.otp import code, enrol

STAFF = {"username": "staff", "password": "staff-password"}
ENROL = "/office/security/enrol/"


def test_in_production_staff_can_do_nothing_until_they_enrol(world, office, sign_in, settings):
    settings.SANDBOX, elsewhere = False, sign_in(world.staff)
    for url in ("/office/", reverse("admin:open"), reverse("admin:password_change")):
        assert elsewhere.get(url).url == elsewhere.post(url).url == ENROL
    renamed = Client()
    renamed.force_login(world.staff)
    assert renamed.get("/api/v1/office/deposits").status_code == 401

    secret = office.post(ENROL, STAFF, follow=True).context["enrolment"].secret
    confirm = reverse("admin:confirm_factor")
    assert secret not in elsewhere.get(confirm, follow=True).text
    assert "The code is wrong" in office.post(confirm, {"otp": "wrong"}).text
    assert len(office.post(confirm, {"otp": code(secret)}).context["codes"]) == 10

    assert office.get("/office/").status_code == 200
    assert elsewhere.get("/office/").url.startswith("/office/login/")


def test_the_door_asks_enrolled_staff_for_a_code(world, client):
    otp, _ = enrol(world.staff, "staff-password")
    door = f"/office/login/?next={reverse('admin:open')}"
    assert 'name="otp"' in client.post(door, STAFF).text
    client.post(door, {"otp": "wrong"})
    assert client.get("/office/").status_code == 302
    assert client.post(door, {"otp": otp}).url == reverse("admin:open")


def test_a_customers_first_step_does_not_open_the_back_office(world, client, settings):
    user = world.customer().customer.user
    otp, _ = enrol(user)
    client.post("/login", {"username": user.username, "password": "customer-password"})
    client.cookies[f"{settings.SESSION_COOKIE_NAME}_office"] = client.session.session_key
    assert client.post("/office/login/", {"otp": otp}).context["form"].errors


def test_staff_renew_their_codes_and_turn_the_factor_off(world, office):
    otp, _ = enrol(world.staff, "staff-password")
    codes = office.post(reverse("admin:renew_codes"), STAFF | {"otp": otp}).context["codes"]
    assert "already used" in office.post(reverse("admin:remove_factor"), STAFF | {"otp": otp}).text
    office.post(reverse("admin:remove_factor"), STAFF | {"otp": codes[0]})
    assert not logins.is_enrolled(world.staff)


def test_staff_revoke_only_their_own_devices(world, office, clerk):
    logins.sign_in_for_token(**STAFF, device="<b>Feed")
    url = reverse("admin:revoke_device", args=[Device.objects.get().id])
    page = office.get(reverse("admin:security")).text
    assert ("&lt;b&gt;Feed" in page, url in page, "This browser" in page) == (True, True, True)
    assert clerk().post(url).status_code == 404
    office.post(url)
    assert "Feed" not in office.get(reverse("admin:security")).text


def test_a_clerk_unlocks_customers_and_a_superuser_anyone(world, office, clerk, settings):
    settings.LOCKOUT_FAILURES, account = 1, world.customer()
    user, colleague = account.customer.user, User.objects.create(username="mai", is_staff=True)
    helper = clerk("customers.change_account", "customers.view_account")
    for login, page, refused, allowed in (
        (user, account, clerk(), helper),
        (colleague, colleague, helper, office),
    ):
        Client().post("/login", {"username": login.username, "password": "wrong"})
        url = reverse("admin:unlock", args=[login.id])
        assert url in allowed.get(page_of(page)).text
        assert (refused.post(url).status_code, allowed.post(url).status_code) == (403, 302)
        assert not lockout.is_locked(username=login.username)


def test_only_a_superuser_resets_a_second_factor_and_not_their_own(world, office, clerk):
    account = world.customer()
    user, api = account.customer.user, world.api(account.customer.user)
    enrol(user)
    enrol(world.staff, "staff-password")
    url = reverse("admin:reset_factor", args=[user.id])
    assert url in office.get(page_of(account)).text
    assert clerk("customers.change_account", "users.change_user").post(url).status_code == 403

    office.post(url)
    office.post(reverse("admin:reset_factor", args=[world.staff.id]))

    assert (logins.is_enrolled(user), logins.is_enrolled(world.staff)) == (False, True)
    assert api.get("account").status_code == 401


def test_commands_let_the_last_superuser_back_in(world, client, settings):
    settings.LOCKOUT_FAILURES = 1
    enrol(world.staff, "staff-password")
    call_command("reset_second_factor", "staff")
    client.post("/office/login/", STAFF | {"password": "wrong"})
    call_command("unlock_login", "staff")
    client.post("/office/login/", STAFF)
    assert client.get("/office/").status_code == 200
    for name, complaint in (("staff", "not set up"), ("nobody", "No login")):
        with pytest.raises(CommandError, match=complaint):
            call_command("reset_second_factor", name)
