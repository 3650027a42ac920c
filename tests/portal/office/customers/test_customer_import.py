from io import BytesIO
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from openpyxl import load_workbook

from accounts.customers.models import Account

SAMPLES = Path(__file__).parents[3] / "trading/settlement/samples"


def filled_template(staff, name):
    book = load_workbook(BytesIO(staff.get(reverse("admin:move_template", args=[name])).content))
    for line in (SAMPLES / f"{name}.csv").read_text().splitlines()[1:]:
        book.worksheets[0].append(line.split(","))
    book.save(file := BytesIO())
    return SimpleUploadedFile(f"{name}.xlsx", file.getvalue())


@pytest.mark.parametrize("language", ["en", "vi"])
def test_the_templates_are_filled_previewed_and_moved_in(clerk, approve, language):
    staff = clerk("onboarding.add_move")
    staff.cookies["django_language"] = language
    files = {name: filled_template(staff, name) for name in ("customers", "positions")}
    preview = staff.post(reverse("admin:move_in"), files).url
    assert ("999C0000777" in staff.get(preview).text, Account.objects.count()) == (True, 0)

    other = clerk("customers.add_account", "funding.add_deposit")
    urls = (preview, reverse("admin:move_in"), reverse("admin:move_template", args=["customers"]))
    assert {other.post(url).status_code for url in urls} == {403}
    staff.post(preview)
    assert Account.objects.count() == 0
    approve()
    assert Account.objects.count() == 3


def test_a_wrong_file_is_named(office):
    given = {"customers": SimpleUploadedFile("wrong.csv", (SAMPLES / "positions.csv").read_bytes())}
    assert "No header row has these columns" in office.post(reverse("admin:move_in"), given, follow=True).text
