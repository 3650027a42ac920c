"""The member's name, logo, colour and contact details, from the form to where customers see them."""

from datetime import date
from io import BytesIO

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.urls import reverse
from PIL import Image, PngImagePlugin
from pypdf import PdfReader

from accounts.controls.models import Proposal
from accounts.member import colours
from accounts.member.selectors import profile
from accounts.users import resets
from trading.settlement import documents
from trading.settlement.statements import Period, issued

DETAILS = {
    "name": "Hàng Hóa <Mẫu>",
    "address": "1 Phố Mẫu, Hà Nội",
    "phone": "1900 0000",
    "email": "hotro@example.invalid",
    "website": "https://example.invalid",
    "colour": "#FFD400",
}


def picture(size=(300, 100), kind="PNG", **options):
    file = BytesIO()
    Image.new("RGB", size, "teal").save(file, kind, **options)
    return file.getvalue()


def send(office, logo=None, **changes):
    files = {"picture": SimpleUploadedFile("logo.png", logo)} if logo else {}
    return office.post(reverse("admin:member_profile"), DETAILS | changes | files)


def test_the_setting_names_the_member_until_a_second_person_approves(office, approve):
    send(office, picture())
    assert "Sample Futures" in Client().get("/login").text
    approve()
    page = Client().get("/login").text
    assert "Hàng Hóa &lt;Mẫu&gt;" in page
    assert "Sample Futures" not in page + office.get("/office/").text
    assert 'href="tel:19000000"' in page
    assert "/brand/ffd400.css" in page
    assert "/brand/ffd400.css" in office.get("/office/").text
    assert Client().get("/brand/ffd400.css")["Content-Type"] == "text/css"
    manifest = Client().get("/manifest.webmanifest").json()
    assert manifest["name"] == DETAILS["name"]
    assert Image.open(BytesIO(Client().get(manifest["icons"][0]["src"]).content)).size == (512, 512)


def test_mail_and_statements_carry_the_details(world, office, approve, mailoutbox):
    account = world.customer()
    world.close_day()
    send(office, picture())
    approve()
    resets.send_link(user=account.customer.user)
    mail = mailoutbox[-1]
    assert "Hàng Hóa <Mẫu>\n1 Phố Mẫu, Hà Nội\n1900 0000" in mail.body
    assert mail.reply_to == [DETAILS["email"]]
    html = mail.alternatives[0].content
    assert all(part in html for part in (profile().logo_url, "&lt;Mẫu&gt;", '<a href="http'))
    day = date(2025, 5, 20)
    page = PdfReader(BytesIO(documents.pdf(issued(account_id=account.id, period=Period(day, day))))).pages[0]
    assert all(text in page.extract_text() for text in (DETAILS["name"], "1900 0000"))
    assert len(page.images) == 1


def test_only_a_logos_pixels_are_served_and_it_stays_until_removed(office, approve):
    note = PngImagePlugin.PngInfo()
    note.add_text("Comment", "private note")
    send(office, picture((2048, 512), pnginfo=note) + b"private tail")
    approve()
    served = Client().get(profile().logo_url)
    assert (served["Content-Type"], served["X-Content-Type-Options"]) == ("image/png", "nosniff")
    assert b"private" not in served.content
    assert Image.open(BytesIO(served.content)).size == (512, 128)
    send(office, phone="1900 0001")
    approve()
    assert profile().logo_id
    send(office, drop_logo="on")
    approve()
    assert not profile().logo_id


@pytest.mark.parametrize(
    ("changes", "told"),
    [
        ({"logo": b"<svg xmlns='http://www.w3.org/2000/svg'/>"}, "whole PNG"),
        ({"logo": picture()[:90]}, "whole PNG"),
        ({"logo": picture((5000, 1))}, "4096 pixels"),
        ({"logo": picture() + bytes(2**20)}, "up to 1 MB, and"),
        ({"colour": "red"}, "six hex digits"),
        ({"website": "ftp://example.invalid"}, "valid URL"),
        ({"name": "Two\nlines"}, "one line"),
    ],
    ids=["svg", "cut short", "too wide", "too heavy", "colour", "website", "name"],
)
def test_bad_details_are_refused_with_the_cause(office, changes, told):
    assert told in send(office, **changes).text.replace("4,096", "4096")
    assert not Proposal.objects.exists()


def contrast(*pair):
    def luminance(colour):
        shares = [int(colour[at : at + 2], 16) / 255 for at in (1, 3, 5)]
        linear = [each / 12.92 if each <= 0.03928 else ((each + 0.055) / 1.055) ** 2.4 for each in shares]
        return sum(weight * each for weight, each in zip((0.2126, 0.7152, 0.0722), linear, strict=True))

    darker, lighter = sorted(map(luminance, pair))
    return (lighter + 0.05) / (darker + 0.05)


def test_any_colour_stays_readable_on_light_and_dark_pages():
    steps = ["00", "40", "80", "c0", "ff"]
    for colour in (f"#{red}{green}{blue}" for red in steps for green in steps for blue in steps):
        for shades, surfaces in (
            (colours.light(colour), ["#ffffff", "#eceff4"]),
            (colours.dark(colour), ["#0a0e15", "#1a2230"]),
        ):
            assert min(contrast(shades.text, each) for each in (*surfaces, shades.soft)) >= 4.5, colour
            assert contrast(shades.solid, "#ffffff") >= 4.5, colour
