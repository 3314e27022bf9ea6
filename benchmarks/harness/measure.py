"""Wall time and peak memory of a whole process.

A child's `ru_maxrss` starts at the size of the process that forked it, which for Python is more than ceteris often
needs. So the first run of a command is started by GNU time, which is small, and gives the memory. The repeats are
started directly, and give the time.
"""

import contextlib
import functools
import os
import shutil
import signal
import statistics
import subprocess
import tempfile
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

# A command is repeated only while its runs fit in this many seconds.
REPEAT_WITHIN = 2.0


@dataclass(frozen=True)
class Run:
    """What a command did. After a time-out, `status` is None and `seconds` is a lower bound."""

    seconds: float
    megabytes: float | None
    status: int | None
    stdout: str = ""
    stderr: str = ""

    @property
    def timed_out(self) -> bool:
        return self.status is None

    @property
    def answers(self) -> list[str]:
        """The first column of the output: for `ceteris check`, yes, no or unknown for each query."""
        return [line.partition("\t")[0] for line in self.stdout.splitlines()]

    @property
    def complaint(self) -> str:
        """Why it gave no answer, in one line."""
        if self.timed_out:
            return f"no answer in {self.seconds:.3g} s"
        lines = self.stderr.strip().splitlines() or [""]
        cause = next((line for line in lines if line.startswith("error")), lines[0])
        return f"exit {self.status} {cause[:300]}".strip()


@functools.cache
def gnu_time() -> str | None:
    for path in filter(None, map(shutil.which, ["time", "gtime"])):
        if subprocess.run([path, "-f", "%M", "true"], capture_output=True, check=False).returncode == 0:
            return path
    return None


def _run_once(command: Sequence[str], timeout: float) -> Run:
    started: list[subprocess.Popen[bytes]] = []
    expired = threading.Event()

    def kill() -> None:
        for process in started:
            if process.returncode is None:
                expired.set()
                with contextlib.suppress(ProcessLookupError):
                    os.killpg(process.pid, signal.SIGKILL)

    # A timer, because `wait` with a time-out polls, which blurs short times.
    timer = threading.Timer(max(timeout, 0.1), kill)
    with tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as err:
        timer.start()
        try:
            start = time.perf_counter()
            started.append(
                subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=out, stderr=err, start_new_session=True)
            )
            status = started[0].wait()
            seconds = time.perf_counter() - start
        finally:
            timer.cancel()
            kill()
        out.seek(0)
        err.seek(0)
        stdout, stderr = (stream.read().decode(errors="replace") for stream in (out, err))
    return Run(seconds, None, None if expired.is_set() else status, stdout, stderr)


def _run_with_memory(command: Sequence[str], timeout: float) -> Run:
    wrapper = gnu_time()
    if wrapper is None:
        return _run_once(command, timeout)
    with tempfile.NamedTemporaryFile("r") as usage:
        run = _run_once([wrapper, "-f", "%M", "-o", usage.name, *command], timeout)
        words = usage.read().split()
    return replace(run, megabytes=int(words[-1]) * 1024 / 1e6) if words and words[-1].isdigit() else run


def measure(command: Sequence[str | Path | int | float], timeout: float, repeats: int = 1) -> Run:
    """Runs a command up to `repeats` times after a warm-up, and gives the median time. A slow one runs once."""
    words = [str(word) for word in command]
    first = _run_with_memory(words, timeout)
    if first.timed_out or repeats <= 1:
        return first
    again = [_run_once(words, timeout) for _ in range(min(repeats, int(REPEAT_WITHIN / first.seconds) - 1))]
    return replace(first, seconds=statistics.median(run.seconds for run in again or [first]))


def in_sequence(runs: Sequence[Run]) -> Run:
    """The total time and the peak memory of several processes, with the outcome of the last."""
    peak = max((run.megabytes for run in runs if run.megabytes), default=None)
    return replace(runs[-1], seconds=sum(run.seconds for run in runs), megabytes=peak)
