from playwright.sync_api import expect

CORN = "ZCEZ25"


def test_the_code_carries_the_shortfall_and_holds_still_until_asked(sign_in, demo):
    demo.price(CORN, "450", previous_settlement="450")
    customer = demo.customer()
    customer.reaches(customer.order(CORN, 2), "filled")
    page = sign_in(customer.username, customer.password)
    page.get_by_role("link", name="Money").click()
    code, address = page.get_by_role("img", name="VietQR code"), "/api/v1/deposit-instructions/qr"
    expect(code).to_have_attribute("src", address)
    expect(code).not_to_have_js_property("naturalWidth", 0)

    demo.price(CORN, "439.75")
    expect(code).to_have_attribute("src", f"{address}?amount=454200")

    demo.price(CORN, "439")
    page.get_by_role("button", name="Update the amount").click()
    expect(code).to_have_attribute("src", f"{address}?amount={customer.get('account')['shortfall']}")
