"""Timing a command in a fresh process. Needs a Unix."""

import os
import subprocess
import sys
import time

PASAPAS = [sys.executable, "-m", "derivations"]


def run(command, **settings):
    """Seconds, and the peak memory in MB of its largest process."""
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, **settings)
    _, status, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(status) not in (0, 1):
        sys.exit(f"failed: {command}")
    return time.perf_counter() - start, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def report(name, measured, unit, target):
    """True if the target is met."""
    print(f"{name}: {measured:.2f} {unit} (target: at most {target:g}){'' if measured <= target else '  MISSED'}")
    return measured <= target
