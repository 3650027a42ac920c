"""Makes the README's picture from a live demo: `make screenshot`."""

import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import sync_playwright

from tests.support.demo import Demo

with (
    TemporaryDirectory() as folder,
    Demo(Path(folder, "demo"), at="2026-10-13T21:00+07:00", still=False) as demo,
    sync_playwright() as playwright,
):
    login = demo.details["logins"][1]
    browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
    page = browser.new_page(viewport={"width": 1440, "height": 900}, color_scheme="dark")
    page.context.add_cookies([{"name": "django_language", "value": "en", "url": demo.url}])
    page.goto(f"{demo.url}/login")
    page.fill("#username", login["username"])
    page.fill("#password", login["password"])
    page.press("#password", "Enter")
    page.get_by_role("table", name="Positions").get_by_role("button", name="ZCEZ26", exact=True).click()
    page.get_by_role("button", name="TP / SL ZCEZ26").click()
    page.get_by_label("Take profit", exact=True).fill("512")
    page.get_by_label("Stop loss", exact=True).fill("505.5")
    page.get_by_role("button", name="Place exit orders").click()
    page.mouse.click(700, 10)
    page.wait_for_timeout(30_000)  # Until prices have moved.
    page.screenshot(path=Path(__file__).parents[2] / "docs/pictures/screen.png")
