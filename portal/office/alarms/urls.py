from portal.office.alarms import actions
from portal.office.ui.pages import staff_path

patterns = [staff_path("alarms/message/trial/", actions.SendTrial.as_view(), "trial_alarm")]
