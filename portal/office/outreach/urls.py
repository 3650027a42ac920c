from portal.office.outreach import announcing, margin_call_page
from portal.office.ui.pages import staff_path

patterns = [
    staff_path("announcements/announcement/new/", announcing.Announce.as_view(), "announce"),
    staff_path("announcements/announcement/<int:id>/stop/", announcing.Stop.as_view(), "stop_announcement"),
    staff_path("risk/margincall/<int:id>/phone/", margin_call_page.LogPhoneCall.as_view(), "log_phone_call"),
]
