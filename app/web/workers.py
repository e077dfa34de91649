"""Worker processes, one request at a time each. One that overruns is killed and replaced.

An executor's pool would not do: it cannot stop one task without breaking the others.
"""

import asyncio
import pickle
import sys
from asyncio.subprocess import PIPE, Process
from contextlib import suppress

from perno.templates.text import _
from perno.web import limits
from perno.web.messages import LENGTH, Ask, Refusal, Reply, framed

# -P keeps the folder that the site was started in off the worker's import path.
COMMAND = (sys.executable, "-P", "-m", "perno.web.worker")
_GONE = (OSError, asyncio.IncompleteReadError)


class Workers:
    def __init__(
        self, count: int, seconds: float = limits.SECONDS, command: tuple[str, ...] = COMMAND
    ) -> None:
        self._count, self._seconds, self._command = count, seconds, command
        self._free = asyncio.Semaphore(0)
        self._idle: list[Process] = []
        self._all: set[Process] = set()
        self._replacing: set[asyncio.Task[None]] = set()

    async def start(self) -> None:
        await asyncio.gather(*(self._add() for _k in range(self._count)))

    async def stop(self) -> None:
        for task in self._replacing:
            task.cancel()
        await asyncio.gather(*self._replacing, return_exceptions=True)
        await asyncio.gather(*map(self._end, list(self._all)))

    async def answer(self, ask: Ask) -> Reply:
        worker = await self._take()
        try:
            async with asyncio.timeout(self._seconds):
                assert worker.stdin is not None
                worker.stdin.write(framed(ask))
                reply = await _reply(worker)
        except BaseException as error:
            self._replace(worker)
            if isinstance(error, (TimeoutError, *_GONE)):
                raise Refusal(limits.TOO_SLOW) from None
            raise
        self._offer(worker)
        return reply

    async def _take(self) -> Process:
        try:
            async with asyncio.timeout(2 * self._seconds):
                while await self._free.acquire():
                    # The one used last: its caches are the warmest.
                    if (worker := self._idle.pop()).returncode is None:
                        return worker
                    self._replace(worker)
        except TimeoutError:
            pass
        raise Refusal(_("The site is busy just now. Try again in a moment."), 429)

    def _offer(self, worker: Process) -> None:
        self._idle.append(worker)
        self._free.release()

    async def _add(self) -> None:
        # In a session of its own, so that Ctrl-C reaches the server alone.
        worker = await asyncio.create_subprocess_exec(
            *self._command, stdin=PIPE, stdout=PIPE, start_new_session=True
        )
        self._all.add(worker)
        try:
            await _reply(worker)
        except _GONE:
            await self._end(worker)
            raise
        self._offer(worker)

    async def _end(self, worker: Process) -> None:
        with suppress(ProcessLookupError):
            worker.kill()
        await worker.communicate()
        self._all.discard(worker)

    def _replace(self, worker: Process) -> None:
        task = asyncio.create_task(self._renew(worker))
        self._replacing.add(task)
        task.add_done_callback(self._replacing.discard)

    async def _renew(self, worker: Process) -> None:
        await self._end(worker)
        while True:
            try:
                return await self._add()
            except _GONE:
                await asyncio.sleep(1)


async def _reply(worker: Process) -> Reply:
    assert worker.stdout is not None
    (size,) = LENGTH.unpack(await worker.stdout.readexactly(LENGTH.size))
    reply: Reply = pickle.loads(await worker.stdout.readexactly(size))
    return reply
