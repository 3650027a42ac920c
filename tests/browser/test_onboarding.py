"""From an application on a phone, by a deposit in the bank's statement, to a withdrawal approved by two."""

import re
from base64 import b64encode

from playwright.sync_api import expect

from tests.browser import axe
from tests.browser.test_six_steps import approve, go, staff_sign_in
from tests.support.applicants import DETAILS, PASSWORD, PDF, card_photo, picture
from tests.support.demo import eventually


def test_an_applicant_on_a_phone_becomes_a_customer_pays_in_and_withdraws(demo, new_page, sign_in):
    phone, office = new_page(phone=True), staff_sign_in(new_page(), demo, "admin")

    somebody_applies(phone)
    staff_ask_for_more(office, "Please send a proof of address.")
    the_applicant_answers(phone, demo, "Please send a proof of address.")
    staff_approve(office)
    number = the_applicant_learns_the_number(phone, demo)

    sign_in(number, PASSWORD, page=phone).get_by_role("link", name="Money").click()

    staff_import_a_statement(office, f"20/05/2025,80.000.000,NOP KQ {number},FT25140000009")
    expect(phone.get_by_text("80,000,000").first).to_be_visible()

    phone.get_by_label("Amount (₫)").fill("30,000,000")
    phone.get_by_role("button", name="Request withdrawal").click()
    go(office, "Needs attention")
    office.get_by_role("region", name="Held withdrawals").get_by_role("link", name="Pay").click()
    office.get_by_role("button", name="Send for approval").click()
    expect(office.get_by_text("waits for a second person")).to_be_visible()
    withdrawals = phone.get_by_role("table", name="Withdrawals")
    expect(withdrawals).to_contain_text("Held")
    approve(staff_sign_in(new_page(), demo, "approver"), number, evidence="30,000,000 ₫")
    expect(withdrawals).to_contain_text("Paid")
    assert demo.staff.get(f"office/accounts/{number}")["balance"] == "50000000"
    assert demo.portal("check-books").returncode == 0


CARD = {
    "id_number": "999190000124",
    "name": "Lê Thị Mẫu",
    "date_of_birth": "1990-01-31",
    "address": "2 Đường Mẫu, Huế",
}
CODE = "{id_number}||{name}|31011990|Nữ|{address}|01022022".format(**CARD)
FILES = "[...document.querySelectorAll('.application [type=file]')].map(each => each.files[0]?.size ?? 0)"
STORED = """() => new Promise(resolve => indexedDB.open("application").onsuccess = ({ target: { result } }) =>
    result.transaction("files").objectStore("files").getAll().onsuccess = ({ target }) => resolve(
        JSON.stringify([sessionStorage, localStorage])
        + target.result.map(each => new TextDecoder().decode(each))))"""
CAMERA = """source => navigator.mediaDevices.getUserMedia = async () => {
    const image = Object.assign(new Image(), { src: source });
    await image.decode();
    const canvas = document.createElement("canvas");
    [canvas.width, canvas.height] = [image.width, image.height];
    setInterval(() => canvas.getContext("2d").drawImage(image, 0, 0), 100);
    return window.camera = canvas.captureStream();
}"""


def open_the_form(page):
    page.goto("/apply")
    page.get_by_role("button", name="English").click()
    expect(page.get_by_role("button", name="Scan with the camera")).to_be_visible()
    return page


def test_neither_a_reload_nor_a_mistake_nor_a_lost_connection_loses_the_form(new_page):
    page, photos = open_the_form(new_page(phone=True)), [card_photo(CODE), picture(), picture("JPEG")]
    typed = {"email": "le@example.invalid", "phone": "0900000001", "bank_name": "Sample Bank"}
    typed |= {"bank_account_number": "12345679", "bank_holder": "LE THI KHAC", "address": "3 Đường Mẫu"}
    for name, value in (typed | {"password": PASSWORD}).items():
        page.fill(f"[name={name}]", value)
    for name, photo in zip(("front", "back", "portrait"), photos, strict=True):
        page.set_input_files(f"[name={name}]", file("photo.jpg", "image/jpeg", photo))
    page.get_by_label("I have read and accept").check()
    expect(page.get_by_text("filled in from the QR code")).to_be_visible()
    eventually(lambda: page.evaluate(STORED).count("photo.jpg") == 3)
    assert [secret for secret in (PASSWORD, "JFIF") if secret in page.evaluate(STORED)] == []

    def expect_all(**more):
        for name, value in (CARD | typed | more).items():
            expect(page.locator(f"[name={name}]")).to_have_value(value)
        eventually(lambda: page.evaluate(FILES) == [*map(len, photos), 0])
        expect(page.get_by_label("I have read and accept")).to_be_checked()

    page.reload()
    expect_all(password="")
    page.fill("[name=password]", PASSWORD)
    page.fill("[name=repeat]", PASSWORD)
    send = page.get_by_role("button", name="Send the application")
    send.click()
    expect(page.get_by_text("must be your own")).to_be_visible()
    expect(page.get_by_label("Account holder")).to_be_focused()
    expect_all(password=PASSWORD, repeat=PASSWORD)
    assert list(axe.faults(page, "a refused application")) == []

    page.get_by_label("Account holder").fill("LE THI MAU")
    page.get_by_label("Date of birth").fill("1991-01-31")
    expect(page.get_by_text("does not match the year of birth")).to_be_visible()
    page.context.set_offline(True)
    send.click()
    expect(page.get_by_text("No answer came")).to_be_visible()
    page.context.set_offline(False)
    page.context.clear_cookies()  # As when the session has expired.
    send.click()
    page.wait_for_url("**/apply?sent")
    assert page.evaluate(STORED) == "[{},{}]"


def test_the_camera_or_a_photo_fills_the_form_by_a_decoder_that_is_fetched_when_used(new_page):
    page, fetched = new_page(phone=True), []
    page.on("request", lambda request: fetched.append(request.url))
    open_the_form(page).get_by_role("button", name="Scan with the camera").click()
    expect(page.get_by_text("The camera could not be used")).to_be_visible()
    assert not [url for url in fetched if "decoder" in url or url.endswith(".wasm")]

    page.set_input_files(".scanner input", file("menu.jpg", "image/jpeg", card_photo("A menu")))
    expect(page.get_by_text("No QR code of a citizen id")).to_be_visible()
    page.evaluate(
        f"source => void ({CAMERA})(source)", f"data:image/jpeg;base64,{b64encode(card_photo(CODE)).decode()}"
    )
    page.get_by_role("button", name="Scan with the camera").click()
    for name, value in CARD.items():
        expect(page.locator(f"[name={name}]")).to_have_value(value)
    assert page.evaluate("camera.getTracks()[0].readyState") == "ended"

    page.set_input_files("[name=back]", file("b.jpg", "image/jpeg", card_photo(CODE.replace("124|", "125|"))))
    expect(page.get_by_text("has another number")).to_be_visible()
    expect(page.locator("[name=id_number]")).to_have_value(CARD["id_number"])


def staff_import_a_statement(office, line):
    go(office, "Bank statements")
    office.get_by_role("link", name="Import a bank statement").click()
    content = f"Ngày,Ghi có,Nội dung,Số tham chiếu\n{line}".encode()
    office.locator("input[type=file]").set_input_files(file("sao ke.csv", "text/csv", content))
    office.locator("form:has(input[type=file]) button").click()
    office.get_by_role("button", name="Import").click()
    expect(office.get_by_text("Credited: 1.")).to_be_visible()


def somebody_applies(page, details=DETAILS):
    page.goto("/login")
    if page.locator("html").get_attribute("lang") != "en":
        page.get_by_role("button", name="English").click()
    page.get_by_role("link", name="Apply for an account").click()
    page.get_by_label("Applying as").select_option(details["id_kind"])
    expect(page.get_by_label("Legal representative")).to_be_hidden()
    for name in details.keys() - {"id_kind"}:
        page.fill(f"[name={name}]", details[name])
    page.get_by_label("Date of birth").fill("1990-01-31")
    for label in ("Identity document or", "Back of the citizen id", "Photo of the applicant"):
        page.get_by_label(label).set_input_files(file("photo.jpg", "image/jpeg", picture("JPEG")))
    page.get_by_label("Password", exact=True).fill(PASSWORD)
    page.get_by_label("Password again").fill(PASSWORD)
    page.get_by_label("I have read and accept").check()
    assert page.evaluate("document.documentElement.scrollWidth") == page.viewport_size["width"]
    page.get_by_role("button", name="Send the application").click()
    expect(page.get_by_role("status")).to_contain_text("on its way")


def staff_open_the_application(office, details=DETAILS):
    office.goto("/office/")
    office.get_by_role("row", name=details["name"]).get_by_role("link", name="Review").click()
    expect(office.get_by_alt_text("Back of the citizen id")).to_have_js_property("naturalWidth", 320)


def staff_ask_for_more(office, question, details=DETAILS):
    staff_open_the_application(office, details)
    office.get_by_role("link", name="Ask for more").click()
    office.get_by_label("What is needed").fill(question)
    office.get_by_role("button", name="Ask for more").click()
    expect(office.get_by_text("The applicant has been asked.")).to_be_visible()


def the_applicant_answers(page, demo, question, details=DETAILS):
    page.goto(mailed_link(demo, details["email"], "More information needed"))
    expect(page.get_by_text(question)).to_be_visible()
    page.get_by_label("Your answer").fill("Here is an electricity bill.")
    page.get_by_label("Other document").set_input_files(file("bill.pdf", "application/pdf", PDF))
    page.get_by_role("button", name="Send the answer").click()
    expect(page.get_by_role("status")).to_contain_text("We are reviewing")


def staff_approve(office, details=DETAILS):
    staff_open_the_application(office, details)
    office.get_by_role("link", name="Approve").click()
    office.get_by_role("button", name="Approve and open the account").click()
    expect(office.get_by_text(re.compile(r"Account \w+ is open"))).to_be_visible()


def the_applicant_learns_the_number(page, demo, details=DETAILS):
    page.goto(mailed_link(demo, details["email"], "Application approved"))
    return re.search(r"\d{3}C\d{7}", page.get_by_role("status").inner_text())[0]


def mailed_link(demo, address, subject):
    def sent():
        return [m for m in demo.staff.all("sandbox/outbox") if (m["to"], m["subject"]) == (address, subject)]

    return re.search(r"/apply/\S+", eventually(sent)[0]["body"])[0]


def file(name, kind, content):
    return {"name": name, "mimeType": kind, "buffer": content}
