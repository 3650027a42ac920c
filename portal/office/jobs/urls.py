from portal.office.jobs import pages
from portal.office.ui.pages import staff_path

patterns = [
    staff_path("jobs/", pages.own_jobs, "jobs"),
    staff_path("jobs/<int:id>/", pages.job_page, "job"),
    staff_path("jobs/<int:id>/file/", pages.job_file, "job_file"),
    staff_path("jobs/<int:id>/cancel/", pages.Cancel.as_view(), "job_cancel"),
]
