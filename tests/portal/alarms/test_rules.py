"""The Prometheus rules: against the metrics, against the manual, and under Prometheus's own promtool."""

import re
import shutil
import subprocess
from pathlib import Path

import pytest
import yaml
from django.test import Client
from prometheus_client.parser import text_string_to_metric_families

ROOT = Path(__file__).parents[3]
FILE = ROOT / "portal/alarms/rules.yml"
RULES = {
    rule["alert"]: rule for group in yaml.safe_load(FILE.read_text())["groups"] for rule in group["rules"]
}
NAMED = set(re.findall(r"portal_\w+", " ".join(rule["expr"] for rule in RULES.values())))

# The series, its last good value, its first bad one, and how many seconds the manual lets that last.
CASES = {
    "PortalNotScraped": ("portal_up", 1, "stale", 30),
    "PortalPartDown": ('portal_up{part="gateway"}', 1, 0, 30),
    "PortalOrdersSlow": ('portal_order_latency_seconds{quantile="0.99"}', 2, 2.1, 0),
    "PortalOutboxLate": ('portal_outbox_age_seconds{state="sent"}', 10, 10.1, 0),
    "PortalPricesStale": ("portal_stale_prices", 0, 1, 0),
    "PortalPriceFault": ('portal_price_faults{cause="refused"}', 0, 1, 300),
    "PortalPriceHeld": ("portal_held_prices", 0, 1, 10),
    "PortalMarginCallUndelivered": ("portal_undelivered_calls", 0, 1, 300),
    "PortalAlarmUndelivered": ("portal_undelivered_alarms", 0, 1, 300),
    "PortalBreakOpen": ("portal_open_breaks", 0, 1, 0),
    "PortalOrderStuck": ("portal_stuck_orders", 0, 1, 300),
    "PortalForcedCloseInDoubt": ("portal_forced_closes_in_doubt", 0, 1, 0),
    "PortalDayCloseOverdue": ("portal_day_close_overdue", 0, 1, 900),
}


def test_every_metric_that_a_rule_names_exists(world, settings):
    settings.METRICS_TOKEN = "right"
    text = Client().get("/metrics", headers={"Authorization": "Bearer right"}).text
    assert NAMED - {family.name for family in text_string_to_metric_families(text)} == set()


def test_the_rules_are_the_alarms_that_the_manual_lists():
    table = (ROOT / "docs/operators/operating.md").read_text().partition("| gauge |")[2].partition("\n\n")[0]
    rows = [line.split("|") for line in table.splitlines()[2:]]
    alarmed = [set(re.findall(r"`(\w+)", row[1])) for row in rows if row[3].strip()]
    ruled = {name.removeprefix("portal_") for name in NAMED}
    assert ([names for names in alarmed if not names & ruled], ruled - set().union(*alarmed)) == ([], set())


def unit_test(alert, series, good, bad, seconds):
    """Good for 1,000 s, then bad for as long, then good again."""
    trouble = "stale _x99" if bad == "stale" else f"{bad}x100"
    firing = f'count(ALERTS{{alertname="{alert}", alertstate="firing"}}) or vector(0)'
    expected = {990: 0, 990 + seconds: 0, 1000 + seconds: 1, 2020: 0}
    return {
        "name": alert,
        "interval": "10s",
        "input_series": [{"series": series, "values": f"{good}x99 {trouble} {good}x5"}],
        "promql_expr_test": [
            {"expr": firing, "eval_time": f"{at}s", "exp_samples": [{"labels": "{}", "value": count}]}
            for at, count in expected.items()
        ],
    }


@pytest.mark.skipif(not shutil.which("promtool"), reason="promtool, of Debian's prometheus, is not on PATH.")
def test_promtool_accepts_the_rules_and_each_fires_when_due_and_then_ends(tmp_path):
    assert set(CASES) == set(RULES)
    tests = [unit_test(alert, *case) for alert, case in CASES.items()]
    file = tmp_path / "tests.yml"
    file.write_text(yaml.safe_dump({"rule_files": [str(FILE)], "evaluation_interval": "10s", "tests": tests}))
    for arguments in (["check", "rules", "--lint-fatal", FILE], ["test", "rules", file]):
        done = subprocess.run(["promtool", *arguments], capture_output=True, text=True, timeout=60)
        assert done.returncode == 0, done.stdout + done.stderr
