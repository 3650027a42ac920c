from portal.office.staff import actions, member, security
from portal.office.ui.pages import staff_path

patterns = [
    staff_path("member/", member.ChangeProfile.as_view(), "member_profile"),
    staff_path("password_change/", security.own_password, "password_change"),
    staff_path("security/", security.own_page, "security"),
    staff_path("security/enrol/", actions.Enrol.as_view(), "enrol"),
    staff_path("security/confirm/", actions.Confirm.as_view(), "confirm_factor"),
    staff_path("security/recovery-codes/", actions.RenewCodes.as_view(), "renew_codes"),
    staff_path("security/remove/", actions.RemoveFactor.as_view(), "remove_factor"),
    staff_path("security/devices/<int:id>/revoke/", actions.Revoke.as_view(), "revoke_device"),
    staff_path("users/user/<int:id>/unlock/", actions.Unlock.as_view(), "unlock"),
    staff_path("users/user/<int:id>/reset-factor/", actions.ResetFactor.as_view(), "reset_factor"),
]
