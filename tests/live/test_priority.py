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
    """`None` where the kernel does not group by session, and for a process that never left the session of boot."""
    path = Path(f"/proc/{pid}/autogroup")
    words = path.read_text().split() if path.exists() else []
    return int(words[-1]) if words else None


def new_session_niceness(asked):
    """What this machine gives a new session that asks: kernels and containers differ."""
    script = f"echo {asked} > /proc/self/autogroup; echo asked; read line"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(["sh", "-c", script], start_new_session=True, **pipes) as shell:
        shell.stdout.readline()
        return session_niceness(shell.pid)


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
    granted = new_session_niceness(expected)
    with Site(PYTHONPATH=str(ROOT)).start("broker") as site:
        command = processes.worker() if by_celery else [*site.command, "worker"]
        worker = subprocess.Popen(command, env=site.environment, stderr=subprocess.DEVNULL, start_new_session=True)
        try:
            assert {niceness(pid) for pid in whole_worker(worker.pid)} == {expected}
            assert session_niceness(worker.pid) == granted
            assert session_niceness("self") == session
        finally:
            os.killpg(worker.pid, signal.SIGKILL)
            worker.wait()
