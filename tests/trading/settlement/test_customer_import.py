import re
from datetime import date
from decimal import Decimal
from functools import partial
from pathlib import Path

from accounts.controls import proposals
from accounts.core.sheets import writing
from accounts.customers.models import Account
from accounts.funding.bank import importing as bank
from accounts.ledger.models import Book, Entry
from accounts.onboarding.models import Move
from accounts.users import resets
from tests.support.world import CORN, hanoi, race, refusal_of, statement
from trading.orders.models import Fill
from trading.settlement.books import differences
from trading.settlement.customer_import import importing, proposing
from trading.settlement.member import books_on
from trading.settlement.reconciliation import reconcile

CUSTOMERS, POSITIONS = (
    (Path(__file__).parent / "samples" / f"{name}.csv").read_text() for name in ("customers", "positions")
)
TUESDAY, WEDNESDAY = date(2025, 5, 20), date(2025, 5, 21)


def draft(world, customers=CUSTOMERS, positions=POSITIONS):
    files = {"customers": customers.encode(), "positions": positions and positions.encode()}
    return importing.upload(**files, by=world.staff).id


def move(world, *files, **named):
    return importing.move_in(move_id=draft(world, *files, **named), by=world.staff)


def faults(world, *files, **named):
    plan = importing.preview(move_id=draft(world, *files, **named))
    return [(each.file, each.line, each.refusal.code) for each in plan.faults]


def test_the_books_the_day_close_and_statements_stay_right(world):
    move(world)
    mau, firm = (Account.objects.get(number=number) for number in ("999C0000777", "999C0000778"))
    assert (world.positions(mau), world.positions(firm)) == ({CORN: 3}, {CORN: -4})
    assert (firm.customer.kind, firm.status, list(differences())) == ("organization", "active", [])
    books = books_on(TUESDAY)
    assert (books.balances[Book.BANK], books.surplus) == (-1_450_500_000, 0)

    assert world.close_day(ZCEZ25="450") is None
    first = statement(mau.id, TUESDAY)
    assert (first.opening_balance, first.deposits, first.fees, first.taxes) == (0, 250_000_000, 0, 0)
    assert (first.closing_balance, first.positions[0]["cost"]) == (250_000_000, "1329.25")
    assert first.daily_pnl == first.unrealized_pnl > 0
    mxv = b"Account,Contract,Side,Quantity,Price\n"
    assert reconcile(subject="trades", trade_date=TUESDAY, data=mxv, by=world.staff).differences == []

    world.trade(mau, -2, "450")
    assert Fill.objects.latest("id").realized_pnl == 2 * Decimal("9.5") * 50  # The oldest, not the first.
    world.close_day(ZCEZ25="450")
    second = statement(mau.id, WEDNESDAY)
    assert second.closing_balance == 250_000_000 + second.realized_pnl - second.fees - second.taxes
    assert list(differences()) == []


def test_running_it_again_adds_only_what_was_missing(world):
    move(world, positions=None)
    assert len(move(world).holdings) == 3
    again = move(world)
    assert (len(again.skipped), Account.objects.count(), Fill.objects.count(), Entry.objects.count()) == (
        3,
        3,
        3,
        2,
    )
    changed = faults(world, CUSTOMERS.replace("250000000", "1"), POSITIONS.replace("Sell,4", "Sell,5"))
    assert changed == [("customers", 3, "moved_otherwise"), ("customers", 4, "moved_otherwise")]


def test_a_transfer_from_before_the_move_is_not_credited_again(world):
    move(world)
    world.at("2025-05-21T10:00+07:00")
    lines = [f"{day}/05/2025,NOP KQ 999C0000777,,{day}000" for day in (19, 20, 21)]
    data = "\n".join(["Date,Description,Debit,Credit", *lines]).encode()
    uploaded = bank.upload_statement(name="may.csv", data=data, by=world.staff)
    report = bank.import_statement(statement_id=uploaded.id, by=world.staff)
    assert [each.finding for each in report.lines] == ["before_move", "before_move", "matched"]
    assert Account.objects.get(number="999C0000777").cash == 250_021_000


def test_racing_moves_book_once(committed):
    race(*[partial(importing.move_in, move_id=draft(committed), by=committed.staff) for _ in range(3)])
    assert (Account.objects.count(), Fill.objects.count(), list(differences())) == (3, 3, [])


def test_every_faulty_line_is_named_and_nobody_is_moved(world, settings):
    existing = world.customer(cash=0, id_number="999000000009")
    settings.FIX_ACCOUNT_IS_NUMBER = False
    customers = CUSTOMERS + (
        "123C0000001,Sai,CCCD,999000000005,2015-01-01,no mail,,Bank,1234,,1.5\n"
        ",Lặp,CCCD,099 000 000 001,1990-01-01,a@example.invalid,,Bank,1234,,0\n"
        ",Cũ,CCCD,999000000009,1990-01-01,a@example.invalid,,Bank,1234,,0\n"
        f"{existing},Trùng,CCCD,999000000008,1990-01-01,a@example.invalid,,Bank,1234,{existing},0\n"
        "Tổng cộng,,,,,,,,,,1450500000\n"
    )
    positions = POSITIONS + (
        "999C0000777,ZCEZ25,Sell,1,450,\n999C0000999,ZCEH25,B,1.5,,\nX0000001,ZCEZ25,Mua,1,450,\n"
    )

    assert faults(world, customers, positions) == [
        ("customers", 2, "positions_unregistered"),
        ("customers", 5, "under_age"),
        *[("customers", 5, "unfit_cell")] * 2,
        ("customers", 5, "unreadable_amount"),
        ("customers", 6, "repeated_value"),
        ("customers", 7, "duplicate_customer"),
        ("customers", 8, "account_number_taken"),
        ("customers", 8, "exchange_id_taken"),
        ("positions", 5, "both_sides"),
        ("positions", 6, "unknown_owner"),
        *[("positions", 6, "unfit_cell")] * 3,
        ("positions", 6, "empty_cell"),
    ]
    assert refusal_of(move, world, customers, positions).code == "faulty_files"
    assert Account.objects.count() == 1


def test_a_failure_half_way_undoes_it_all(world):
    existing = world.customer(cash=0)
    Account.objects.update(exchange_id="999C0000778")  # What a sandbox would give the second line.
    assert refusal_of(move, world, CUSTOMERS.replace("EX-3", "")).code == "exchange_id_taken"
    assert (list(Account.objects.all()), Entry.objects.count()) == ([existing], 0)


def test_a_bank_account_stored_as_a_number_is_refused(world):
    header, _, line, _ = (each.split(",") for each in CUSTOMERS.splitlines())
    data = writing.write({"Customers": [header, [*line[:8], 110001, *line[9:]]]})
    move_id = importing.upload(customers=data, positions=None, by=world.staff).id
    [fault] = importing.preview(move_id=move_id).faults
    assert fault.refusal.numbers["value"] == "110001"


def test_new_numbers_pass_over_those_that_were_kept(world):
    serial = world.customer(cash=0).customer_id
    kept = [f"999C{serial + ahead:07d}" for ahead in (3, 4)]
    move(world, CUSTOMERS.replace("999C0000777", kept[0]).replace("999C0000778", kept[1]), None)
    world.customer(cash=0)
    assert Account.objects.exclude(number__in=kept).count() == 3


def test_a_customer_gets_in_by_the_password_reset(world, client, mailoutbox):
    move(world)
    [user] = resets.matching("999c0000777")
    assert not user.has_usable_password()
    resets.send_link(user=user)
    password = "a long new password"
    client.post(re.search(r"/reset/\S+", mailoutbox[0].body)[0], {"password": password, "repeat": password})
    assert client.post("/login", {"username": "999C0000777", "password": password}).url == "/"


def test_balances_in_scientific_notation_are_read_if_no_digit_is_lost(world):
    text = (Path(__file__).parent / "samples/customers_exponent.csv").read_text()
    assert faults(world, text.replace("1.250500000E", "1.25E"), None) == [
        ("customers", 3, "unreadable_amount")
    ]
    move(world, text, None)
    assert sorted(Account.objects.values_list("cash", flat=True)) == [75_000, 250_000_000, 1_250_500_000]


def test_every_line_is_taken_or_listed_and_the_files_total_is_compared(world):
    move(world, "\n".join(CUSTOMERS.splitlines()[:2]), None)
    move_id = draft(world, CUSTOMERS + "Tổng cộng,,,,,,,,,,1450500001\nNgười lập biểu\n", None)
    plan = importing.preview(move_id=move_id)
    tally = plan.tallies["customers"]
    left_out = [(each.line, each.reason.code) for each in tally.in_order()]
    assert (tally.taken, left_out) == (2, [(2, "moved_before"), (5, "total_row"), (6, "note_row")])
    rows = proposals.rows(proposing.draft(move_id=move_id, plan=plan, by=world.staff))
    assert [(row.proposed, row.current) for row in rows if row.is_large] == [(1_450_500_000, 1_450_500_001)]


def test_a_draft_is_kept_for_as_long_as_its_proposal_waits(world):
    move_id, forgotten = draft(world), draft(world)
    proposals.propose(
        proposing.draft(move_id=move_id, plan=importing.preview(move_id=move_id), by=world.staff)
    )
    Move.objects.update(uploaded_at=hanoi("2020-01-01T00:00"))
    draft(world)
    assert list(Move.objects.filter(id__in=[move_id, forgotten]).values_list("id", flat=True)) == [move_id]


def test_an_open_price_that_reads_in_two_ways_is_settled_by_the_market(world):
    world.price("1050", "ZSEX25")
    positions = "Account,Contract,Side,Lots,Price\n999C0000777,ZSEX25,Buy,1,1.048\n"
    [(_mover, holding)] = importing.preview(move_id=draft(world, positions=positions)).holdings
    assert holding.price == 1048
