import threading
import weakref

import numpy as np
import pytest

from dircomm_core.workers import StoppedError, Workers, even_spans


@pytest.mark.parametrize("threads", [1, 2, 4])
def test_work_on_the_pool_can_share_out_more_work(threads):
    with Workers(threads) as workers:
        table = workers.map(lambda row: workers.map(lambda at: row * at, range(9)), range(9))
    assert table == np.outer(range(9), range(9)).tolist()


def test_a_stop_or_an_error_inside_reaches_the_caller():
    stop = threading.Event()
    with Workers(2, stop) as workers:
        with pytest.raises(ZeroDivisionError):
            workers.run(workers.map, lambda number: 1 / number, [3, 2, 1, 0])
        with pytest.raises(StoppedError):
            workers.run(workers.map, lambda _: stop.set(), range(5))


def test_a_halt_ends_the_work_and_no_result_with_gaps_is_returned():
    begun = []

    def halt_at_the_third(item):
        begun.append(item)
        workers.halt[0] = item >= 2

    with Workers(1) as workers, pytest.raises(StoppedError):
        workers.map(halt_at_the_third, range(9))
    assert begun == [0, 1, 2]


@pytest.mark.parametrize("degree", [0, 1, 50, 90, 5000])
def test_spans_hold_every_row_once(degree):
    spans = even_spans(degree * np.arange(1101), 100, 1100)
    assert [row for span in spans for row in range(*span)] == list(range(100, 1100))


def test_a_finished_job_is_freed_while_all_threads_stay_busy():
    together = threading.Barrier(2)

    def job(_):
        together.wait(30)
        data = np.zeros(1)
        workers.map(lambda _, held=data: None, range(4))
        gone = weakref.ref(data)
        del data
        is_freed = gone() is None
        together.wait(30)
        return is_freed

    with Workers(2) as workers:
        assert workers.map(job, range(2)) == [True, True]
