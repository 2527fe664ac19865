import threading

from explorer.runtime import progress
from explorer.runtime.progress import Progress, others_paused


def test_other_threads_wait_in_check_during_a_pause_and_the_pausing_one_does_not(monkeypatch):
    monkeypatch.setattr(progress, "LONGEST_PAUSE", 60)
    worker = threading.Thread(target=Progress().check)
    with others_paused():
        Progress().check()
        worker.start()
        worker.join(0.05)
        assert worker.is_alive()
    worker.join(30)
    assert not worker.is_alive()
