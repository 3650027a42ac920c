"""Invented phone numbers, a staff note and an announcement."""

from accounts.customers.models import Account, Customer, Note
from accounts.customers.services import add_note
from accounts.users.models import User
from trading.outreach.services import Draft, announce

WELCOME = Draft(
    subject_vi="Chào mừng Quý khách đến với môi trường thử nghiệm",
    text_vi="Giá và tiền ở đây đều là giả lập.\nQuý khách có thể thử mọi chức năng.",
    subject_en="Welcome to the sandbox",
    text_en="The prices and the money here are simulated.\nFeel free to try everything.",
)


def invent(*, id_numbers: list[str], by: User) -> None:
    """For the sample customers with these identity numbers. It is done once in a sandbox's life."""
    if Note.objects.exists():
        return
    for serial, id_number in enumerate(id_numbers, 1):
        Customer.objects.filter(id_number=id_number, phone="").update(phone=f"0900 000 {serial:03d}")
    announce(draft=WELCOME, key="sandbox-welcome", by=by)
    first = Account.objects.get(customer__id_number=id_numbers[0])
    add_note(account_id=first.id, text="Khách muốn được gọi sau 17 giờ. (Ghi chú mẫu.)", by=by)
