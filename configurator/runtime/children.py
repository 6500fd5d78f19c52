"""Keeps a few child processes running, and stops them together."""

import ctypes
import os
import signal
import subprocess
import sys
from collections.abc import Mapping, Sequence
from contextlib import suppress

_PATIENCE_SECONDS = 4


def _die_with_parent() -> None:
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(1, signal.SIGTERM)  # 1 is PR_SET_PDEATHSIG


class Children:
    """Each child leads its own process group, so Ctrl-C reaches only us and they can be stopped in order.

    They stay in our session, because Linux shares the processors between sessions before it looks at `nice`.
    """

    def __init__(self, environment: Mapping[str, str]) -> None:
        self.environment = environment
        self.processes: dict[str, subprocess.Popen[bytes]] = {}

    def start(self, name: str, command: Sequence[str]) -> None:
        self.processes[name] = subprocess.Popen(
            command, env=self.environment, stdin=subprocess.DEVNULL, process_group=0, preexec_fn=_die_with_parent
        )

    def restart_stopped(self) -> list[str]:
        stopped = [name for name, child in self.processes.items() if child.poll() is not None]
        for name in stopped:
            _kill_group(self.processes[name])
            self.start(name, self.processes[name].args)  # type: ignore[arg-type]
        return stopped

    def stop(self) -> None:
        """The last started stops first. A job that is cut off here is taken up again after the next start."""
        for child in reversed(self.processes.values()):
            child.terminate()
            with suppress(subprocess.TimeoutExpired):
                child.wait(_PATIENCE_SECONDS)
            _kill_group(child)
            child.wait()


def _kill_group(child: subprocess.Popen[bytes]) -> None:
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(child.pid, signal.SIGKILL)
