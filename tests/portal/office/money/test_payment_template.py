from io import BytesIO

from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from openpyxl import load_workbook

from tests.support.bank import paid_out
from tests.support.office import upload
from tests.support.suppliers import mb_template, saved
from trading.treasury.withdrawals import list_payments


def test_lists_fill_the_template_until_it_is_dropped(world, office):
    withdrawal = paid_out(world, world.customer(name="Lê Văn Mẫu"), 700)
    file = reverse("admin:payment_file", args=[list_payments(by=world.staff).id])
    url = reverse("admin:payment_template")
    assert "Either choose a file" in office.post(url).text

    page = office.post(url, {"file": SimpleUploadedFile("mb.xlsx", saved(mb_template()))}, follow=True)
    assert ("mb.xlsx" in page.text, "in capitals without accents" in page.text) == (True, True)
    assert "must be an XLSX" in office.post(url, {"file": upload("a,b")}).text
    row = list(load_workbook(BytesIO(office.get(file).content))["eMB_BulkPayment"].values)[2]
    assert row == (
        1,
        withdrawal.bank_account_number,
        "LE VAN MAU",
        "Sample Bank",
        700,
        f"RUT KQ {withdrawal.id}",
    )

    office.post(url, {"own_layout": "on"})
    assert load_workbook(BytesIO(office.get(file).content)).active["B2"].value == "Lê Văn Mẫu"
