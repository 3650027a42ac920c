"""An invented applicant's form and files."""

from datetime import date
from io import BytesIO

import segno
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image, ImageFilter

from accounts.onboarding import applying, disclosure, documents

PASSWORD = "my own long password"
PDF = b"%PDF-1.4\n1 0 obj <</Type /Catalog>> endobj\ntrailer <</Root 1 0 R>>\n%%EOF\n"
DETAILS = {
    "id_kind": "citizen_id",
    "name": "Đặng Thị Mẫu",
    "id_number": "999000000123",
    "email": "mau@example.invalid",
    "phone": "0900 000 000",
    "address": "1 Đường Mẫu, Hà Nội",
    "bank_name": "Sample Bank",
    "bank_account_number": "12345678",
    "bank_holder": "DANG THI MAU",
}


def picture(kind="PNG", size=(320, 200)):
    file = BytesIO()
    Image.linear_gradient("L").resize(size).save(file, kind)
    return file.getvalue()


def card_photo(code):
    """A card whose small QR code is photographed askew, and a little out of focus."""
    drawn, file = BytesIO(), BytesIO()
    segno.make_qr(code, encoding="utf-8").save(drawn, "png", scale=5, dark="#333", light="#cdd")
    card = Image.new("RGB", (1600, 1000), "#cdd")
    card.paste(Image.open(drawn).convert("RGB"), (1200, 150))
    card.rotate(7, Image.Resampling.BICUBIC).filter(ImageFilter.GaussianBlur(1)).save(file, "JPEG")
    return file.getvalue()


def upload(content, name="scan.png"):
    return SimpleUploadedFile(name, content, "image/png")


def form(**changes):
    files = {"front": upload(picture()), "back": upload(PDF), "portrait": upload(picture("JPEG"))}
    rest = {"date_of_birth": "1990-01-31", "password": PASSWORD, "repeat": PASSWORD}
    return DETAILS | files | rest | {"accepted": disclosure.VERSION} | changes


def submit(**changes):
    rest = {"date_of_birth": date(1990, 1, 31), "language": "en", "disclosure_version": disclosure.VERSION}
    files = {"front": picture(), "back": PDF, "portrait": picture("JPEG")}
    return applying.submit(
        particulars=applying.Particulars(**DETAILS | rest | changes),
        uploads=[documents.checked(kind=kind, content=content) for kind, content in files.items()],
        password=PASSWORD,
    )
