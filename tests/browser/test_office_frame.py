"""The back office's moving parts, under a content policy that allows no `eval`."""

from playwright.sync_api import expect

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
