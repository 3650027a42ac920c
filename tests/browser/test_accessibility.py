"""axe-core in Vietnamese: on one page of each kind in the back office, and on the customer's pages."""

from playwright.sync_api import expect

from tests.browser import axe

CORN = "ZCEZ25"
SCREEN = {"board": ".quote", "notices": ".notices li", "settings": ".device"}
OFFICE = [
    "",
    "customers/account/",
    "customers/account/1/change/",
    "controls/proposal/1/approve/",
    "users/user/add/",
    "controls/broker/add/",
]


def test_axe_finds_no_serious_fault_in_the_back_office(new_page, demo):
    demo.price(CORN, "450")
    customer, page = demo.customer(), new_page()
    customer.reaches(customer.order(CORN, 2), "filled")
    demo.staff.post("office/deposits", account=customer.account, amount="5000", bank_reference="FT1")
    page.goto("/office/")
    faults = list(axe.faults(page, "sign-in"))
    login = demo.details["logins"][0]
    page.fill("[name=username]", login["username"])
    page.fill("[name=password]", login["password"])
    with page.expect_navigation():
        page.press("[name=password]", "Enter")
    for path in OFFICE:
        assert page.goto(f"/office/{path}").ok, path
        expect(page.locator("html[lang=vi] .o-header")).to_be_visible()
        faults += axe.faults(page, path)
    assert not faults, "\n".join(faults)


def test_axe_finds_no_serious_fault_on_the_customers_pages_in_vietnamese(sign_in, new_page, demo):
    demo.price(CORN, "450")
    customer, page, faults = demo.customer(), new_page(), []
    customer.reaches(customer.order(CORN, 2), "filled")
    for path in ("/login", "/apply"):
        page.goto(path)
        faults += axe.faults(page, path)
    sign_in(customer.username, customer.password, language="vi", page=page)
    for name, ready in SCREEN.items():
        page.goto(f"/#{name}")
        expect(page.locator(ready).first).to_be_visible()
        faults += axe.faults(page, name)
    assert not faults, "\n".join(faults)
