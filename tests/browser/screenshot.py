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
    page.wait_for_timeout(15_000)  # Until prices have moved.
    page.screenshot(path=Path(__file__).parents[2] / "docs/screen.png")
