"""Makes the manual's pictures from a live demo: `make screenshot`."""

import os
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import Browser, Page, sync_playwright

from tests.support.demo import Api, Demo

PICTURES = Path(__file__).parents[2] / "docs/pictures"
OFFICE_SIZE = {"width": 1280, "height": 820}
STATEMENT = """Ngày,Ghi có,Nội dung,Số tham chiếu
13/10/2026,50000000,NOP KQ 999C0000001,FT26286000101
13/10/2026,200000000,CONG TY VI DU nop ky quy 999c 0000003,FT26286000102
13/10/2026,15000000,TRAN THI THU chuyen tien,FT26286000103
"""


def main() -> None:
    chromium = os.environ.get("PORTAL_TEST_CHROMIUM") or shutil.which("chromium")
    with (
        TemporaryDirectory() as folder,
        Demo(Path(folder, "demo"), at="2026-10-13T21:00+07:00", still=False) as demo,
        sync_playwright() as playwright,
    ):
        browser = playwright.chromium.launch(executable_path=chromium)
        admin, customer, *_, approver = demo.details["logins"]
        trading_screen(
            sign_in(
                browser,
                demo,
                "/login",
                customer,
                viewport={"width": 1440, "height": 900},
                color_scheme="dark",
            )
        )
        office = sign_in(browser, demo, "/office/", admin, viewport=OFFICE_SIZE)
        risk_board(office)
        bank_statement(office)
        propose_a_payment(demo, customer)
        first_page_and_approval(sign_in(browser, demo, "/office/", approver, viewport=OFFICE_SIZE))


def sign_in(browser: Browser, demo: Demo, path: str, login: dict, **options) -> Page:
    page = browser.new_page(base_url=demo.url, **options)
    page.context.add_cookies([{"name": "django_language", "value": "en", "url": demo.url}])
    page.goto(path)
    page.fill("input[name=username]", login["username"])
    page.fill("input[name=password]", login["password"])
    with page.expect_navigation():
        page.press("input[name=password]", "Enter")
    return page


def save(page: Page, name: str) -> None:
    page.wait_for_load_state()
    page.screenshot(path=PICTURES / f"{name}.png", animations="disabled")


def trading_screen(page: Page) -> None:
    page.get_by_role("table", name="Positions").get_by_role("button", name="ZCEZ26", exact=True).click()
    page.get_by_role("button", name="TP / SL ZCEZ26").click()
    page.get_by_label("Take profit", exact=True).fill("512")
    page.get_by_label("Stop loss", exact=True).fill("505.5")
    page.get_by_role("button", name="Place exit orders").click()
    page.mouse.click(700, 10)
    page.wait_for_timeout(30_000)  # Until prices have moved.
    save(page, "screen")


def risk_board(page: Page) -> None:
    page.goto("/office/risk-board/")
    save(page, "risk-board")


def bank_statement(page: Page) -> None:
    page.goto("/office/funding/bankstatement/upload/")
    file = {"name": "sao-ke.csv", "mimeType": "text/csv", "buffer": STATEMENT.encode()}
    page.set_input_files("input[type=file]", file)
    page.get_by_role("button", name="Preview").click()
    confirm = page.get_by_role("button", name="Import")
    confirm.wait_for()
    save(page, "bank-statement")
    with page.expect_navigation():
        confirm.click()


def propose_a_payment(demo: Demo, login: dict) -> None:
    token = Api(demo.url).post("auth/token", username=login["username"], password=login["password"])["token"]
    withdrawal = Api(demo.url, token).post("withdrawals", amount="20000000")
    demo.staff.post(f"office/withdrawals/{withdrawal['id']}/pay")


def first_page_and_approval(page: Page) -> None:
    save(page, "first-page")
    with page.expect_navigation():
        page.locator("a[href*='/approve/']").first.click()
    save(page, "approval")


if __name__ == "__main__":
    main()
