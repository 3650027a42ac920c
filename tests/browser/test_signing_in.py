from playwright.sync_api import expect

from tests.support.otp import code


def test_a_customer_enrols_withdraws_with_a_code_and_revokes_a_browser(demo, sign_in):
    login = demo.staff.post("sandbox/customers", kind="individual", cash="5000")
    page, other = (sign_in(login["username"], login["password"]) for _ in range(2))
    page.goto("/#settings")
    page.get_by_role("button", name="Set up").click()
    page.get_by_label("Password", exact=True).fill(login["password"])
    page.get_by_role("button", name="Continue").click()
    expect(page.get_by_alt_text("QR code")).to_be_visible()
    page.get_by_label("Verification code").fill(code(page.inner_text("code.secret")))
    page.get_by_role("button", name="Turn on").click()
    recovery = page.inner_text("pre.secret").split()

    page.get_by_role("button", name="Revoke: Chrome").click()
    expect(other.get_by_role("heading", name="Sign in")).to_be_visible()

    page.get_by_role("link", name="Money").click()
    page.get_by_label("Amount (₫)").fill("1000")
    page.get_by_label("Verification code").fill(recovery[0])
    page.get_by_role("button", name="Request withdrawal").click()
    expect(page.get_by_role("table", name="Withdrawals")).to_contain_text("Held")

    page.goto("/#settings")
    page.get_by_role("button", name="Turn off").click()
    page.get_by_label("Password", exact=True).fill(login["password"])
    page.get_by_label("Verification code").fill(recovery[1])
    page.get_by_role("button", name="Turn off").click()
    expect(page.get_by_role("button", name="Set up")).to_be_visible()
