from portal.office.money import actions, pages, payment_template
from portal.office.ui.pages import staff_path

patterns = [
    staff_path("funding/deposit/confirm/", actions.ConfirmDeposit.as_view(), "deposit"),
    staff_path("funding/withdrawal/<int:id>/pay/", actions.Pay.as_view(), "pay"),
    staff_path("funding/withdrawal/<int:id>/release/", actions.Release.as_view(), "release"),
    staff_path("funding/withdrawal/<int:id>/return/", actions.Return.as_view(), "return"),
    staff_path("funding/paymentlist/new/", actions.ListPayments.as_view(), "list_payments"),
    staff_path("funding/paymentlist/template/", payment_template.Choose.as_view(), "payment_template"),
    staff_path("funding/paymentlist/<int:id>.xlsx", pages.payment_file, "payment_file"),
    staff_path("customers/account/<int:id>/adjust/", actions.Adjust.as_view(), "adjust"),
    staff_path("customers/account/<int:id>/withdraw/", actions.EnterWithdrawal.as_view(), "enter_withdrawal"),
    staff_path("customers/account/<int:id>/bank/", actions.ChangeBankAccount.as_view(), "change_bank"),
]
