import pytest

from accounts.customers import banks
from accounts.customers.forms import BankField


def test_each_bank_has_its_own_bin_and_name():
    assert all(banks.named(bank.bin) == banks.named(bank.name) == bank for bank in banks.BANKS)


@pytest.mark.parametrize(
    ("text", "bin_"),
    [
        ("vcb", "970436"),
        ("Ngân hàng TMCP Công thương Việt Nam (VietinBank)", "970415"),
        ("MB Bank - Chi nhánh Đống Đa", "970422"),
        ("Ngân hàng Sài Gòn - Hà Nội", "970443"),
        ("Việt Nam Thương Tín", "970433"),
        ("Ngân hàng Sài Gòn", None),
        ("ACB (VIB)", None),
        ("Ngân hàng", None),
        ("Sample Bank", None),
    ],
)
def test_free_text_gives_a_bin_only_if_it_names_one_bank(text, bin_):
    assert getattr(banks.find(text), "bin", None) == bin_


def test_the_field_offers_the_list_and_keeps_other_text():
    field = BankField()
    typed = [" tcb ", "970407", "Quỹ  Mẫu", "ACB CN Huế"]
    assert [field.clean(text) for text in typed] == ["Techcombank", "Techcombank", "Quỹ Mẫu", "ACB CN Huế"]
    assert "Techcombank · Kỹ thương · 970407" in field.widget.render("bank_name", "")
