"""KeyboardInterrupt and fork leave an estimator or a feed whole, and free for other threads."""

import itertools
import os
import signal
import sys
import threading

import numpy as np
import orme
import pandas as pd
import pytest

pytestmark = pytest.mark.filterwarnings("ignore::orme.OrmeWarning", "ignore:.*fork.*:DeprecationWarning")
FRAME = pd.DataFrame(np.arange(10.0).reshape(5, 2), list("abcde"), ["x", "y"])


def pushed_once():
    estimator = orme.Estimator()
    estimator.push(FRAME)
    return estimator


def from_another_thread(call):
    results = []
    thread = threading.Thread(target=lambda: results.append(call()), daemon=True)
    thread.start()
    thread.join(20)
    assert results, "the lock is still held"
    return results[0]


def interrupted(call, moment):
    """Raises KeyboardInterrupt at one of the points where Python runs signal handlers. False if there is none left."""
    count = 0

    def hook(frame, event, _):
        nonlocal count
        if event in ("call", "return", "c_return") and os.path.dirname(frame.f_code.co_filename) in orme.__path__:
            count += 1
            if count == moment:
                raise KeyboardInterrupt

    try:
        sys.setprofile(hook)
        call()
    except KeyboardInterrupt:
        pass
    finally:
        sys.setprofile(None)
    return count >= moment


@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")
@pytest.mark.parametrize("make, call", [
    (pushed_once, lambda estimator: estimator.push(FRAME[["y"]].assign(z=1.0, w=2.0))),
    (pushed_once, lambda estimator: estimator.aggregate({name: {"bias": np.ones(3)} for name in "abc"})),
    (lambda: orme.Feed(every=1), lambda feed: feed.add("a", 0, 1.0)),
])
def test_an_interrupt_at_any_point_takes_all_or_nothing(make, call):
    start, finished = make(), make()
    call(finished)
    outcomes = set()
    for moment in itertools.count(1):
        target = start.copy()
        if not interrupted(lambda: call(target), moment):
            break
        outcomes.add(from_another_thread(target.to_bytes))
    assert outcomes == {start.to_bytes(), finished.to_bytes()}


@pytest.mark.skipif(not hasattr(os, "fork"), reason="this system has no fork")
def test_a_fork_waits_for_the_push_of_another_thread():
    estimator, inside, forking = orme.Estimator(3), threading.Event(), threading.Event()

    class Slow:
        def __array__(self, *_, **__):
            inside.set()
            forking.wait()
            return np.ones((3, 100_000))

    thread = threading.Thread(target=estimator.push, args=[Slow()])
    thread.start()
    inside.wait()
    os.register_at_fork(before=forking.set)
    child = os.fork()
    if child == 0:
        try:
            signal.alarm(20)
            os._exit(0 if estimator.push([2, 2, 2]) == 2 and estimator.round_count == 2 else 1)
        finally:
            os._exit(2)
    assert os.waitpid(child, 0)[1] == 0
    thread.join()
    assert from_another_thread(lambda: estimator.round_count) == 1
