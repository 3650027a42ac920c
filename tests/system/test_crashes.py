"""kill -9 in mid-flow."""

import json
import os
import signal
from contextlib import suppress

import psutil

from tests.support.demo import eventually
from tests.support.trading import database, trading


def test_when_redis_is_lost_a_socket_gets_a_new_snapshot_and_mail_still_goes(demo):
    with trading(demo) as trader, demo.stream() as socket:
        socket.send(json.dumps({"type": "auth", "token": trader.api.token}))
        assert json.loads(socket.recv(20))["type"] == "snapshot"
        demo.kill("valkey")
        demo.approved("office/deposits", account=demo.customer().account, amount="777", bank_reference="FT9")
        eventually(lambda: json.loads(socket.recv(20))["type"] == "snapshot")
    assert eventually(lambda: [mail for mail in demo.staff.all("sandbox/outbox") if "777 ₫" in mail["body"]])


def test_the_whole_demo_is_killed_and_comes_back_whole(demo):
    with trading(demo):
        for pid in [demo.process.pid, *demo.pids().values()]:
            with suppress(ProcessLookupError):
                os.kill(pid, signal.SIGKILL)
        demo.process.wait()
        demo.start()


def test_a_second_demo_cannot_use_the_folder(demo):
    assert demo.process.poll() is None
    refused = demo.portal("demo", "--port", str(demo.port))
    assert (refused.returncode, "already using" in refused.stderr) == (2, True)


def test_sigterm_leaves_nothing_running_and_the_books_can_still_be_checked(demo):
    with database(demo) as connection:
        connection.execute("UPDATE customers_account SET cash = cash + 1 WHERE number = '999C0000001'")
    family = psutil.Process(demo.process.pid).children(recursive=True)
    assert demo.stop() == 0
    assert psutil.wait_procs(family, 10)[1] == []
    checked = demo.portal("check-books")
    assert (checked.returncode, checked.stdout.split(" is ")[0]) == (1, "999C0000001: cash")
