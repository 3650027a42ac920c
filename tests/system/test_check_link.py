"""`portal check-link` on a demo's folder."""

from tests.support.demo import Demo
from tests.support.world import CORN


def test_it_asks_a_running_demos_gateway_and_logs_on_to_a_stopped_demos_exchange(tmp_path_factory):
    with Demo(tmp_path_factory.mktemp("check-link") / "data") as demo:
        demo.price(CORN, 450)
        order = ["check-link", "--contract", CORN, "--test-order", demo.customer().account]
        running = demo.portal(*order)
    stopped = demo.portal(*order)

    assert (running.returncode, "the gateway is logged on" in running.stdout) == (1, True), running
    assert "ZCEZ25: 450" in running.stdout
    assert (stopped.returncode, "Test order: cancelled." in stopped.stdout) == (0, True), stopped
    assert demo.portal("check-link", "--test-order", "286").returncode == 2
