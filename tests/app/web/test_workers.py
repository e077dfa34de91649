import asyncio
import sys

import pytest

from perno.web.messages import Ask, Refusal
from perno.web.workers import Workers

# A real worker, but for the pages that it makes.
STAND_IN = """
import os, time
from perno.web import worker
from perno.web.messages import Reply

def answer(ask):
    if ask.code == "stuck":
        time.sleep(600)
    if ask.code == "crash":
        os._exit(1)
    return Reply(str(os.getpid()))

worker.warm_up = lambda: None
worker.main(answer)
"""


def with_workers(count, scenario):
    async def run():
        workers = Workers(count, 5, (sys.executable, "-c", STAND_IN))
        await workers.start()
        try:
            await scenario(lambda code: workers.answer(Ask("exercise", code)))
        finally:
            await workers.stop()

    asyncio.run(run())


def test_a_stuck_request_holds_up_no_other():
    async def scenario(ask):
        stuck = asyncio.create_task(ask("stuck"))
        await asyncio.sleep(0)
        replies = await asyncio.gather(*(ask("") for _k in range(20)))
        assert {reply.status for reply in replies} == {200}
        assert not stuck.done()
        stuck.cancel()

    with_workers(2, scenario)


@pytest.mark.parametrize("fault", ["stuck", "crash"])
def test_a_worker_that_fails_is_replaced(fault):
    async def scenario(ask):
        before = await ask("")
        with pytest.raises(Refusal) as refused:
            await ask(fault)
        assert refused.value.status == 422
        assert (await ask("")).body != before.body

    with_workers(1, scenario)


def test_a_request_that_finds_no_worker_is_told_to_come_back():
    with pytest.raises(Refusal) as refused:
        asyncio.run(Workers(0, 0.01).answer(Ask("home")))
    assert refused.value.status == 429
