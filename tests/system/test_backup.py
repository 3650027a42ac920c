import stat
import subprocess

from tests.support.demo import PORTAL, clean_environment
from tests.support.trading import CORN


def test_a_backup_of_a_running_system_restores_whole_and_still_guards_the_ledger(demo, tmp_path):
    demo.price(CORN, "450")
    customer = demo.customer(123_456_789)
    customer.reaches(customer.order(CORN, 2), "filled")
    demo.staff.post("sandbox/close-day", settlements={CORN: "451"})
    file, balance = tmp_path / "portal.dump", customer.get("account")["balance"]

    assert demo.portal("backup", file).returncode == 0
    assert stat.S_IMODE(file.stat().st_mode) == 0o600
    assert "exists already" in demo.portal("backup", file).stderr
    assert "is not empty" in demo.portal("restore", file).stderr

    def portal(*arguments):
        return subprocess.run(
            [*PORTAL, *arguments], cwd=tmp_path, env=clean_environment(), capture_output=True, text=True
        )

    (tmp_path / "cut.dump").write_bytes(file.read_bytes()[:-2000])
    assert portal("restore", "cut.dump", "--data", ".demo").returncode == 2
    assert portal("restore", file, "--data", ".demo").stdout == "The books agree.\n"
    script = "print(Account.objects.get(number=%r).cash, Statement.objects.count())"
    script += "; Posting.objects.update(amount=1)"
    shown = portal("manage", "shell", "-v0", "-c", script % customer.account)
    assert (shown.stdout, "Cannot update" in shown.stderr) == (f"{balance} 1\n", True), shown.stderr
