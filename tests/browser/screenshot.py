"""Makes the manual's pictures from a live demo: `make screenshot`."""

from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image, ImageDraw
from playwright.sync_api import Browser, Page, sync_playwright

from tests.support import chromium
from tests.support.demo import Api, Demo, eventually

PICTURES = Path(__file__).parents[2] / "docs/pictures"
CORN = "ZCEZ26"
DESK_SIZE = {"width": 1440, "height": 1018}
OFFICE_SIZE = {"width": 1280, "height": 820}
PHONE = {"viewport": {"width": 390, "height": 740}, "is_mobile": True, "has_touch": True}
COLUMN, GAP, BACKDROP = 640, 16, "#c9d3e3"
STATEMENT = """Ngày,Ghi có,Nội dung,Số tham chiếu
13/10/2026,50000000,NOP KQ 999C0000001,FT26286000101
13/10/2026,200000000,CONG TY VI DU nop ky quy 999c 0000003,FT26286000102
13/10/2026,15000000,TRAN THI THU chuyen tien,FT26286000103
"""


def main() -> None:
    with (
        TemporaryDirectory() as folder,
        Demo(Path(folder, "demo"), at="2026-10-13T21:00+07:00", still=False) as demo,
        sync_playwright() as playwright,
    ):
        take_pictures(chromium.launch(playwright), demo)


def take_pictures(browser: Browser, demo: Demo) -> None:
    admin, trader, near_a_call, *_, approver = demo.details["logins"]
    for login in (trader, near_a_call):
        read_notices(api_of(demo, login))
    with sign_in(browser, demo, "/login", trader, viewport=DESK_SIZE, color_scheme="dark") as page:
        desk = trading_desk(page, api_of(demo, trader))
    with sign_in(browser, demo, "/login", trader, language="vi", **PHONE) as page:
        phones = [phone_chart(page)]
    with sign_in(browser, demo, "/login", near_a_call, language="vi", **PHONE) as page:
        phones.append(margin_call(page, demo))
    with sign_in(browser, demo, "/office/", admin, viewport=OFFICE_SIZE) as page:
        page.goto("/office/risk-board/")
        office = picture_of(page)
        save(office, "risk-board")
        save(side_by_side(desk, office, phones), "screen")
        bank_statement(page)
    propose_a_payment(demo, trader)
    with sign_in(browser, demo, "/office/", approver, viewport=OFFICE_SIZE) as page:
        first_page_and_approval(page)


def sign_in(browser: Browser, demo: Demo, path: str, login: dict, language: str = "en", **options) -> Page:
    page = browser.new_page(base_url=demo.url, **options)
    page.context.add_cookies([{"name": "django_language", "value": language, "url": demo.url}])
    page.goto(path)
    page.fill("input[name=username]", login["username"])
    page.fill("input[name=password]", login["password"])
    with page.expect_navigation():
        page.press("input[name=password]", "Enter")
    return page


def api_of(demo: Demo, login: dict) -> Api:
    token = Api(demo.url).post("auth/token", username=login["username"], password=login["password"])["token"]
    return Api(demo.url, token)


def read_notices(customer: Api) -> None:
    """Until they are read, the sandbox's welcome takes a line of the screen."""
    newest = eventually(lambda: [each for each in customer.all("notices") if each["kind"] == "announcement"])[
        0
    ]
    customer.call("PUT", "preferences/notices-seen", {"value": newest["id"]})


def picture_of(page: Page) -> Image.Image:
    page.wait_for_load_state()
    return Image.open(BytesIO(page.screenshot(animations="disabled"))).convert("RGB")


def save(picture: Image.Image, name: str) -> None:
    """In 256 colours, which keeps the file small."""
    few = picture.quantize(method=Image.Quantize.MAXCOVERAGE, kmeans=5000)
    few.save(PICTURES / f"{name}.png", optimize=True)


def side_by_side(desk: Image.Image, office: Image.Image, phones: list[Image.Image]) -> Image.Image:
    """The desk on the left. On the right, the back office above two phones."""
    whole = Image.new("RGB", (desk.width + COLUMN + 3 * GAP, desk.height + 2 * GAP), BACKDROP)

    def place(part: Image.Image, left: int, top: int, width: int) -> int:
        part = part.resize((width, part.height * width // part.width), Image.Resampling.LANCZOS)
        rounded = Image.new("L", part.size)
        ImageDraw.Draw(rounded).rounded_rectangle((0, 0, part.width - 1, part.height - 1), 12, fill=255)
        whole.paste(part, (left, top), rounded)
        return top + part.height

    place(desk, GAP, GAP, desk.width)
    left, half = desk.width + 2 * GAP, (COLUMN - GAP) // 2
    top = place(office, left, GAP, COLUMN) + GAP
    for n, phone in enumerate(phones):
        place(phone, left + n * (half + GAP), top, half)
    return whole


def without_reminders(page: Page) -> None:
    page.locator(".toast button, .banner.accent button").evaluate_all(
        "all => all.forEach(each => each.click())"
    )


def trading_desk(page: Page, trader: Api) -> Image.Image:
    trader.call("PUT", f"positions/{CORN}/exits", {"take_profit": "513", "stop_loss": "505"})
    page.get_by_role("table", name="Positions").get_by_role("button", name=CORN, exact=True).click()
    page.get_by_role("button", name="Indicators").click()
    for name in ("Bollinger", "RSI"):
        page.get_by_role("checkbox", name=name).check()
    page.keyboard.press("Escape")
    page.wait_for_timeout(15_000)  # Until prices have moved, and the charts have their past.
    without_reminders(page)
    page.mouse.click(700, 10)
    return picture_of(page)


def phone_chart(page: Page) -> Image.Image:
    page.locator(".board").get_by_role("button", name=CORN).first.click()
    page.goto("/#chart")
    page.locator(".mark[data-kind=position]").wait_for()
    page.locator(".legend").wait_for()
    without_reminders(page)
    return picture_of(page)


def margin_call(page: Page, demo: Demo) -> Image.Image:
    demo.price(CORN, "501")
    page.goto("/#margin")
    page.locator(".ways .send").wait_for()
    page.wait_for_function("() => document.querySelector('.ways img')?.complete")
    without_reminders(page)
    return picture_of(page)


def bank_statement(page: Page) -> None:
    page.goto("/office/funding/bankstatement/upload/")
    file = {"name": "sao-ke.csv", "mimeType": "text/csv", "buffer": STATEMENT.encode()}
    page.set_input_files("input[type=file]", file)
    page.get_by_role("button", name="Preview").click()
    confirm = page.get_by_role("button", name="Import")
    confirm.wait_for()
    save(picture_of(page), "bank-statement")
    with page.expect_navigation():
        confirm.click()


def propose_a_payment(demo: Demo, login: dict) -> None:
    withdrawal = api_of(demo, login).post("withdrawals", amount="20000000")
    demo.staff.post(f"office/withdrawals/{withdrawal['id']}/pay")


def first_page_and_approval(page: Page) -> None:
    save(picture_of(page), "first-page")
    with page.expect_navigation():
        page.locator("a[href*='/approve/']").first.click()
    save(picture_of(page), "approval")


if __name__ == "__main__":
    main()
