"""Measures perno beside its baselines: python -m benchmark [solve draw build grade start site]."""

import os
import platform
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from benchmark import classes, drawing, site, solving
from benchmark.timing import Line


def serving() -> Iterator[Line]:
    found = site.measure(10)
    rate, wait, errors = found["checks_per_second"], found["p95_ms"], found["errors"]
    yield Line(
        f"Site: {site.CLIENTS} clients check whole simplex exercises",
        f"{rate:.0f} a second, 95% within {wait:.0f} ms, {errors} errors",
        "",
        "200 a second, 300 ms, none",
        rate >= 200 and wait < 300 and not errors,
    )


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        groups: dict[str, Callable[[], Iterable[Line]]] = {
            "solve": solving.measure,
            "draw": drawing.measure,
            "build": lambda: classes.building(folder),
            "grade": lambda: classes.grading(folder),
            "start": lambda: classes.starting(folder),
            "site": serving,
        }
        asked = sys.argv[1:] or list(groups)
        if not set(asked) <= groups.keys():
            sys.exit(f"choose from: {' '.join(groups)}")
        print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}\n")
        print("| Work | perno | Baseline | Target | Met |\n|---|---|---|---|---|")
        for name in asked:
            for line in groups[name]():
                print(line, flush=True)


if __name__ == "__main__":
    main()
