"""The back office's moving parts with no `eval`, and axe-core on each kind of page."""

from playwright.sync_api import expect

from tests.browser import axe

CORN = "ZCEZ25"
OFFICE = [
    "",
    "customers/account/",
    "customers/account/1/change/",
    "controls/proposal/1/approve/",
    "users/user/add/",
    "controls/broker/add/",
]
FORMS = ["users/user/add/", "users/user/1/change/", "controls/broker/add/", "auth/group/", "stress-test/"]

# Alpine's CSP build reads a handler only when it fires, so look for what it could not run.
UNRUNNABLE = """() => [...document.querySelectorAll("*")].flatMap(each => [...each.attributes])
    .filter(({ name, value }) => /^(x-|@|:)/.test(name))
    .filter(({ value }) => /window\\.|document\\.|=>|;|`|^\\s*if /.test(value))
    .map(({ name, value }) => `${name}=${value}`)"""


def test_menus_filters_the_theme_and_live_pages_work_without_eval(new_page, demo):
    page, login = new_page(), demo.details["logins"][0]
    assert "unsafe-eval" not in page.goto("/office/").headers["content-security-policy"]
    page.fill("[name=username]", login["username"])
    page.fill("[name=password]", login["password"])
    with page.expect_response(lambda response: "hx-request" in response.request.headers):
        page.press("[name=password]", "Enter")

    sidebar = page.locator("#nav-sidebar-apps")
    page.click(".o-menu")
    expect(sidebar).to_be_hidden()
    page.goto("/office/customers/account/")
    expect(sidebar).to_be_hidden()
    page.click(".o-menu")
    page.click("[x-on\\:click='openUserLinks = !openUserLinks']")
    page.click("[x-on\\:click*=dark]")
    expect(page.locator("html.dark")).to_be_visible()

    assert page.evaluate(UNRUNNABLE) == []
    page.click("[x-on\\:click='filterOpen = true']")
    with page.expect_navigation(url="**/*status__exact=frozen*"):
        page.click("a[href*='status__exact=frozen']")

    for path in FORMS:
        page.goto(f"/office/{path}")
        expect(page.locator("#main form [name]:visible").first).to_be_visible()
        assert page.evaluate(UNRUNNABLE) == [], path
    page.set_viewport_size({"width": 390, "height": 844})
    expect(sidebar).to_be_hidden()
    page.click(".o-menu")
    expect(sidebar).to_be_visible()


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
