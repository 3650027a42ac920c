from portal.office.earning import fee_actions, introducer_actions, own_page, report_page
from portal.office.ui.pages import staff_path

patterns = [
    staff_path("earnings/", report_page.earnings, "earnings"),
    staff_path("fees/feeplan/new/", fee_actions.AddPlan.as_view(), "add_plan"),
    staff_path("fees/feeplan/accounts/", fee_actions.PutOnPlan.as_view(), "put_on_plan"),
    staff_path("fees/feeplan/<int:id>/rate/", fee_actions.SetRate.as_view(), "set_rate"),
    staff_path("fees/monthlycharge/new/", fee_actions.AddCharge.as_view(), "add_charge"),
    staff_path("fees/monthlycharge/<int:id>/amount/", fee_actions.SetPrice.as_view(), "set_charge_price"),
    staff_path("fees/monthlycharge/<int:id>/subscribe/", fee_actions.Subscribe.as_view(), "subscribe"),
    staff_path("fees/monthlycharge/<int:id>/end/", fee_actions.Unsubscribe.as_view(), "unsubscribe"),
    staff_path("introducers/introducer/new/", introducer_actions.AddIntroducer.as_view(), "add_introducer"),
    staff_path("introducers/introducer/accounts/", introducer_actions.Introduce.as_view(), "introduce"),
    staff_path(
        "introducers/introducer/<int:id>/edit/",
        introducer_actions.ChangeIntroducer.as_view(),
        "change_introducer",
    ),
    staff_path(
        "earning/commission/<int:id>/pay/", introducer_actions.PayCommission.as_view(), "pay_commission"
    ),
    staff_path("earning/commission/<int:id>/file/", own_page.commission_file, "commission_file"),
    staff_path("my-customers/", own_page.my_customers, "my_customers"),
]
