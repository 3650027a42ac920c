"""A real browser on a real demo. A module shares its demo: take a new customer, and set your own prices."""

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support import chromium
from tests.support.demo import Demo

DESK = {"viewport": {"width": 1440, "height": 900}}
PHONE = {"viewport": {"width": 390, "height": 844}, "is_mobile": True, "has_touch": True}

# The limit only keeps a failure from hanging.
expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    with Demo(tmp_path_factory.mktemp("browser") / "demo") as running:
        yield running


# Not for the whole session: Django refuses queries in a thread where Playwright's event loop runs.
@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield chromium.launch(playwright)


@pytest.fixture
def new_page(browser, demo):
    """Opens a page in a fresh browser. A script error or a breach of the content policy fails the test."""
    contexts, faults = [], []

    def note(message):
        if "Content Security Policy" in message.text:
            faults.append(message.text)

    def open_page(*, phone=False, **options):
        context = browser.new_context(base_url=demo.url, **(PHONE if phone else DESK) | options)
        context.on("weberror", lambda fault: faults.append(fault.error))
        context.on("console", note)
        contexts.append(context)
        return context.new_page()

    yield open_page
    for context in contexts:
        context.close()
    assert faults == []


@pytest.fixture
def sign_in(new_page):
    """Signs a customer in through the form, on `page` or a new one, and waits for the stream."""

    def signed_in(username, password, *, new_password="", language="en", page=None, **options):
        page = page or new_page(**options)
        page.goto("/login")
        if page.locator("html").get_attribute("lang") != language:
            page.locator("button[name=language]").click()
            expect(page.locator("html")).to_have_attribute("lang", language)
        page.fill("#username", username)
        page.fill("#password", password)
        page.press("#password", "Enter")
        if new_password:
            expect(page.locator("#repeat")).to_be_visible()
            page.fill("#password", new_password)
            page.fill("#repeat", new_password)
            page.press("#repeat", "Enter")
        expect(page.locator(".screen")).to_have_attribute("data-connection", "live")
        return page

    return signed_in
