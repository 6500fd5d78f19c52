"""Jobs yield to customers, however their worker is started."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from configurator.runtime import processes
from configurator.runtime.priority import NICENESS
from tests.live.site import ROOT, Site, eventually

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")


def family(pid):
    children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    return [pid, *(own for child in children for own in family(int(child)))]


def niceness(pid):
    return os.getpriority(os.PRIO_PROCESS, pid)


def session_niceness(pid):
    """`None` on a kernel that does not group by session."""
    path = Path(f"/proc/{pid}/autogroup")
    return int(path.read_text().split()[-1]) if path.exists() else None


def whole_worker(pid):
    return eventually(lambda: len(found := family(pid)) >= 3 and found)


def test_under_run_only_the_worker_yields():
    usual, session = niceness(0), session_niceness("self")
    with Site() as site:
        (site.folder / "examples_loaded").touch()
        run = site.start("run").processes["run"].pid
        eventually(lambda: len(family(run)) >= 7)
        jobs = {pid for pid in family(run) if b"celery" in Path(f"/proc/{pid}/cmdline").read_bytes()}
        assert [niceness(pid) for pid in jobs] == [max(usual, NICENESS)] * 3
        assert {niceness(pid) for pid in family(run) if pid not in jobs} == {usual}
        assert {os.getsid(pid) for pid in family(run)} == {os.getsid(0)}
        assert session_niceness(run) == session


@pytest.mark.parametrize("by_celery", [False, True])
def test_a_worker_that_leads_a_session_makes_all_of_it_yield(by_celery):
    expected, session = max(niceness(0), NICENESS), session_niceness("self")
    with Site(PYTHONPATH=str(ROOT)).start("broker") as site:
        command = processes.worker() if by_celery else [*site.command, "worker"]
        worker = subprocess.Popen(command, env=site.environment, stderr=subprocess.DEVNULL, start_new_session=True)
        try:
            assert {niceness(pid) for pid in whole_worker(worker.pid)} == {expected}
            assert session_niceness(worker.pid) == (None if session is None else expected)
            assert session_niceness("self") == session
        finally:
            os.killpg(worker.pid, signal.SIGKILL)
            worker.wait()
