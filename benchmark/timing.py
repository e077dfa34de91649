"""Clocks, and one line of the report."""

import json
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from statistics import median


@dataclass(frozen=True)
class Line:
    work: str
    measured: str
    baseline: str
    target: str
    met: bool

    def __str__(self) -> str:
        met = "yes" if self.met else "**no**"
        return f"| {self.work} | {self.measured} | {self.baseline} | {self.target} | {met} |"


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def typical(work: Callable[[], object], runs: int) -> float:
    return median(seconds(work) for _ in range(runs))


def shown(duration: float) -> str:
    return f"{duration:.3g} s" if duration >= 1 else f"{duration * 1000:.3g} ms"


def percentile(values: Sequence[float], share: float) -> float:
    return sorted(values)[min(len(values) - 1, int(share * len(values)))]


def run(*command: object) -> None:
    subprocess.run([str(word) for word in command], check=True, capture_output=True)


def perno(*arguments: object) -> None:
    run(sys.executable, "-m", "perno", *arguments)


def perno_with_memory(*arguments: object) -> tuple[float, float]:
    """Seconds, and the peak of the resident megabytes of all its processes together."""
    import psutil

    start, peak = time.perf_counter(), 0
    command = [sys.executable, "-m", "perno", *map(str, arguments)]
    process = psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    while process.poll() is None:
        try:
            family = [process, *process.children(recursive=True)]
            peak = max(peak, sum(each.memory_info().rss for each in family))
        except psutil.NoSuchProcess:
            pass
        time.sleep(0.1)
    if process.returncode:
        raise RuntimeError(f"failed: {json.dumps(command)}")
    return time.perf_counter() - start, peak / 1e6
