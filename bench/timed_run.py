"""Runs the program for a benchmark, and times it."""

import os
import subprocess
import time
from collections.abc import Sequence
from typing import NamedTuple


class TimedRun(NamedTuple):
    output: str
    seconds: float
    #: Of all its threads. Other load on the machine changes this far less than `seconds`.
    cpu_seconds: float


def timed_run(command: Sequence[object]) -> TimedRun:
    before, start = os.times(), time.perf_counter()
    done = subprocess.run(list(map(str, command)), capture_output=True, check=True, text=True)
    after, seconds = os.times(), time.perf_counter() - start
    user = after.children_user - before.children_user
    return TimedRun(done.stdout, seconds, user + after.children_system - before.children_system)
