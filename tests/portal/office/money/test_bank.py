import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from accounts.funding.models import BankDebit, BankEntry, BankLine, BankStatement, Deposit, Withdrawal
from portal.office.ui.cells import list_of, page_of
from tests.support.bank import (
    HOLDERS,
    cash,
    imported,
    outcomes,
    paid_out,
    payers,
    reported,
    sample,
    statement,
)


@pytest.fixture
def line(world):
    payers(world)
    outcomes(world, "20/05/2025,500,<i>chuyen tien</i>")
    return BankLine.objects.get()


def upload(office, data):
    file = SimpleUploadedFile("sao ke.xlsx", data)
    return office.post(reverse("admin:upload_statement"), {"file": file}, follow=True)


def test_a_statement_is_previewed_then_imported_and_what_was_skipped_is_listed(world, office):
    payers(world)
    preview = upload(office, sample("acb.xlsx"))
    assert "Several account numbers in the memo" in preview.text
    assert (cash(), office.get(list_of(BankStatement)).context["cl"].result_count) == ([0, 0, 0], 0)

    result = office.post(preview.request["PATH_INFO"], follow=True)
    assert "Credited: 5. Left for staff: 2. Skipped: 0." in result.text

    again = office.post(upload(office, sample("bidv.xls")).request["PATH_INFO"], follow=True)
    assert again.text.count("Already imported from a statement") == 7
    assert cash()[0] == 50_125_000


def test_a_refusal_comes_back_on_the_form(office):
    assert "Line 2, column “Ghi có”: “&lt;b&gt;”" in upload(office, statement("20/05/2025,<b>,x")).text


def test_a_waiting_line_is_shown_as_text(office, line):
    for url in ("/office/", list_of(BankLine), page_of(line), page_of(line.statement)):
        assert "&lt;i&gt;chuyen tien" in office.get(url).text, url


def test_a_line_set_aside_needs_a_reason_and_can_still_be_assigned(office, approve, line):
    aside = reverse("admin:set_aside", args=[line.id])
    assert office.post(aside, {"reason": " "}).context["form"].errors
    office.post(aside, {"reason": "Owner unknown"})
    assert "chuyen tien" not in office.get("/office/").text

    assign = reverse("admin:assign", args=[line.id])
    office.post(assign, {"account": "999c0000002"})
    assert cash() == [0, 0, 0]
    approve()
    assert "already been dealt with" in office.post(assign, {"account": "999C0000001"}).text
    assert cash() == [0, 500, 0]


def test_a_likely_duplicate_is_credited_only_when_staff_say_it_is_separate(office, approve, line):
    reported("FT01")
    by_hand = {"account": "999C0000001", "amount": "500", "bank_reference": "OTHER"}
    for url in (reverse("admin:assign", args=[line.id]), reverse("admin:deposit")):
        before = cash()[0]
        assert 'name="separate"' not in office.get(url).text
        assert 'name="separate"' in office.post(url, by_hand).text
        office.post(url, by_hand | {"separate": "on"})
        approve()
        assert cash()[0] == before + 500


def test_each_action_needs_its_own_permission(clerk, line):
    actions = {
        reverse("admin:upload_statement"): "funding.add_bankstatement",
        reverse("admin:import_statement", args=[line.statement_id]): "funding.add_bankstatement",
        reverse("admin:assign", args=[line.id]): "funding.change_bankline",
        reverse("admin:set_aside", args=[line.id]): "funding.change_bankline",
    }
    for url, needed in actions.items():
        without = clerk(*(set(actions.values()) - {needed}))
        assert (without.post(url).status_code, clerk(needed).get(url).status_code) == (403, 200), url


def test_the_preview_shows_holders_suggestions_and_rows_left_out(world, office):
    payers(world, HOLDERS)
    preview = upload(office, sample("vcb_cashup_two_accounts.xlsx")).text
    assert "Công ty TNHH Mẫu" in preview
    assert preview.count("Another bank account") == 6

    imported(world, sample("bank_wrong_payer_double_payment.csv"))
    waiting = BankLine.objects.get(finding="other_payer")
    page = office.get(reverse("admin:assign", args=[waiting.id])).text
    assert page.index('data-account="999C0000001"') < page.index('data-account="999C0000002"')


def test_the_first_page_flags_a_payment_made_twice_or_never(world, office):
    account = world.customer()
    twice, never = paid_out(world, account, 100), paid_out(world, account, 200)
    outcomes(world, f"20/05/2025,,RUT KQ {twice.id},A1,,100", f"21/05/2025,,RUT KQ {twice.id},A2,,100")

    queues = {str(table.title): table.rows for table in office.get("/office/").context["panels"]}

    assert [debit.reference for debit in queues["Withdrawals paid twice"]] == ["A2"]
    assert queues["Withdrawals never seen at the bank"] == [never]
    assert list(office.get(list_of(Withdrawal, at_bank="missing")).context["cl"].result_list) == [never]


def test_staff_decide_on_debits_and_book_interest(world, office, approve):
    withdrawal = paid_out(world, world.customer(cash=1000), 100)
    rows = [",chi,,900,100", ",phi,,890,10", ",MXV,,390,500", "3,lai,,393"]
    outcomes(world, *(f"21/05/2025,{row}" for row in rows))
    payment, fee, transfer = BankDebit.objects.order_by("id")

    office.post(reverse("admin:pair_debit", args=[payment.id]), {"withdrawal_id": withdrawal.id})
    office.post(reverse("admin:set_debit_aside", args=[transfer.id]), {"reason": "To MXV"})
    for name, row in (("book_debit", fee), ("book_line", BankLine.objects.get())):
        url = reverse(f"admin:{name}", args=[row.id])
        office.post(url, office.get(url).context["form"].initial | {"key": name})
        approve()

    assert [each.status for each in BankDebit.objects.order_by("id")] == ["paired", "booked", "set_aside"]
    assert "Waiting bank lines" not in [table.title for table in office.get("/office/").context["panels"]]
    for url in (reverse("admin:books"), page_of(payment.statement)):
        assert '<span class="o-badge bad">-500' in office.get(url).text
    for row in (payment, *BankEntry.objects.all()):
        assert office.get(page_of(row)).status_code == 200


def test_two_people_move_a_deposit(world, office, approve):
    payers(world)
    reported("FT01")
    deposit = Deposit.objects.get()
    office.post(
        reverse("admin:move_deposit", args=[deposit.id]), {"account": "999C0000002", "reason": "Typo"}
    )
    assert cash() == [500, 0, 0]
    approve()
    assert cash() == [0, 500, 0]
    assert "999C0000002" in office.get(page_of(deposit)).text
