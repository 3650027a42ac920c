from concurrent.futures import ThreadPoolExecutor
from threading import Event

from accounts.core.db.group_commit import GroupCommit
from tests.support.demo import eventually


def behind_a_slow_job(work, jobs):
    """Returns the batches that `work` was given, and each job's future."""
    batches, go_on = [], Event()

    def logged(batch):
        batches.append(sorted(batch))
        go_on.wait()
        return work(batch) if batch != [0] else ["first"]

    group = GroupCommit(logged)
    with ThreadPoolExecutor(1 + len(jobs)) as pool:
        pool.submit(group.submit, 0)
        eventually(lambda: batches)
        futures = [pool.submit(group.submit, job) for job in jobs]
        eventually(lambda: len(group._waiting) == len(jobs))
        go_on.set()
    return batches, futures


def test_jobs_that_came_meanwhile_go_together_and_each_gets_its_own_result():
    batches, futures = behind_a_slow_job(lambda batch: [job * 10 for job in batch], [1, 2, 3])
    assert batches == [[0], [1, 2, 3]]
    assert [future.result() for future in futures] == [10, 20, 30]


def test_a_fault_leaves_nobody_waiting():
    _, futures = behind_a_slow_job(lambda batch: 1 / 0, [1, 2, 3])
    assert [type(future.exception()) for future in futures] == [ZeroDivisionError] * 3
