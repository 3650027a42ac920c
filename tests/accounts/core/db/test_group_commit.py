from concurrent.futures import ThreadPoolExecutor
from threading import Event

import pytest

from accounts.core.db.group_commit import GroupCommit
from tests.support.demo import eventually


def behind_a_slow_job(work, jobs):
    """Returns the batches that `work` was given, and each job's future."""
    batches, go_on = [], Event()

    def logged(batch):
        batches.append(sorted(batch))
        go_on.wait()
        return work(batch) if batch != [0] else ["first"]

    convoy = GroupCommit(logged)
    with ThreadPoolExecutor(1 + len(jobs)) as pool:
        pool.submit(convoy.join, 0)
        eventually(lambda: batches)
        futures = [pool.submit(convoy.join, job) for job in jobs]
        eventually(lambda: len(convoy._waiting) == len(jobs))
        go_on.set()
    return batches, futures


def test_jobs_that_came_meanwhile_go_together_and_each_gets_its_own_result():
    batches, futures = behind_a_slow_job(lambda batch: [job * 10 for job in batch], [1, 2, 3])
    assert batches == [[0], [1, 2, 3]]
    assert [future.result() for future in futures] == [10, 20, 30]


def test_a_fault_leaves_nobody_waiting():
    _, futures = behind_a_slow_job(lambda batch: 1 / 0, [1, 2, 3])
    (failed,) = [future for future in futures if future.exception()]
    with pytest.raises(ZeroDivisionError):
        failed.result()
    assert [future.result() for future in futures if future is not failed] == [None, None]
