"""The practice site under load: a class that checks whole simplex exercises as fast as it can."""

import asyncio
import json
import re
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import cycle
from urllib.parse import urlencode

import perno

HOST = "127.0.0.1"
CLIENTS = 50
# Far more than a worker remembers, so that each check starts from its code.
EXERCISES = 600
PATIENCE = 10.0


@dataclass(frozen=True)
class Check:
    request: bytes
    has_slip: bool


@dataclass
class Tally:
    waits: list[float] = field(default_factory=list)
    errors: int = 0


def measure(seconds: float, exercises: int = EXERCISES) -> dict[str, float]:
    """A reply counts only if it is right: full marks for a key, a marked cell for a slip.

    The clients run on the same cores as the server.
    """
    drawn = perno.generate("simplex", seed="site", count=exercises)
    checks = cycle([_check(exercise, k % 3 == 0) for k, exercise in enumerate(drawn)])
    with running_site() as port:
        started = time.perf_counter()
        tally = asyncio.run(_drive(port, checks, started + seconds))
        spent = time.perf_counter() - started
    waits = sorted(tally.waits) or [PATIENCE]
    return {
        "clients": CLIENTS,
        "checks": len(tally.waits),
        "checks_per_second": round(len(tally.waits) / spent, 1),
        "p95_ms": round(1000 * waits[len(waits) * 95 // 100], 1),
        "errors": tally.errors,
    }


@contextmanager
def running_site() -> Iterator[int]:
    """`perno serve` on a free port, once it is ready."""
    command = [sys.executable, "-m", "perno", "serve", "--host", HOST, "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as server:
        try:
            assert server.stdout is not None
            if not (found := re.search(r":(\d+)/", server.stdout.readline())):
                raise RuntimeError("the practice site did not start")
            yield int(found[1])
        finally:
            server.terminate()


def _check(exercise: perno.Exercise, slip: bool) -> Check:
    answers = exercise.answers
    if slip:
        work, _space, last = answers["steps"].rpartition(" ")
        answers["steps"] = f"{work} 1{last}"
    body = urlencode({"do": "check", **{f"answer.{name}": text for name, text in answers.items()}})
    head = (
        f"POST /e/{exercise.code} HTTP/1.1\r\nHost: {HOST}\r\nAccept: application/json\r\n"
        f"Content-Type: application/x-www-form-urlencoded\r\nContent-Length: {len(body)}\r\n\r\n"
    )
    return Check((head + body).encode(), slip)


async def _drive(port: int, checks: Iterator[Check], end: float) -> Tally:
    tally = Tally()
    await asyncio.gather(*(_client(port, checks, end, tally) for _k in range(CLIENTS)))
    return tally


async def _client(port: int, checks: Iterator[Check], end: float, tally: Tally) -> None:
    # Bare streams: an HTTP library would take more of the two cores than the server does.
    try:
        reader, writer = await asyncio.wait_for(asyncio.open_connection(HOST, port), PATIENCE)
    except OSError:
        tally.errors += 1
        return
    try:
        for check in checks:
            sent = time.perf_counter()
            writer.write(check.request)
            if await asyncio.wait_for(_is_right(reader, check), PATIENCE):
                tally.waits.append(time.perf_counter() - sent)
            else:
                tally.errors += 1
            if time.perf_counter() >= end:
                break
    except (OSError, EOFError):
        tally.errors += 1
    finally:
        writer.close()


async def _is_right(reader: asyncio.StreamReader, check: Check) -> bool:
    head = await reader.readuntil(b"\r\n\r\n")
    body = await reader.readexactly(int(re.findall(rb"(?i)content-length: (\d+)", head)[0]))
    if not head.startswith(b"HTTP/1.1 200"):
        return False
    reply = json.loads(body)
    is_marked = "data-cells" in reply["slots"]["feedback-steps"]
    return (reply["score"] < reply["max"], is_marked) == (check.has_slip, check.has_slip)
