"""A worker: requests come on standard input, until the server closes it."""

import gc
import pickle
import signal
import sys
from collections.abc import Callable
from contextlib import suppress

from perno.web import limits
from perno.web.messages import LENGTH, Ask, Reply, framed
from perno.web.pages import respond, warm_up


def main(answer: Callable[[Ask], Reply] = respond) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    asks, replies = sys.stdin.buffer, sys.stdout.buffer
    sys.stdout = sys.stderr
    warm_up()
    gc.freeze()
    if sys.platform == "linux":
        import resource

        with suppress(ValueError):  # a lower limit holds already
            resource.setrlimit(resource.RLIMIT_DATA, (limits.WORKER_BYTES, limits.WORKER_BYTES))
    reply = Reply()  # the first one says that this worker is ready
    while True:
        replies.write(framed(reply))
        replies.flush()
        if not (head := asks.read(LENGTH.size)):
            return
        reply = answer(pickle.loads(asks.read(*LENGTH.unpack(head))))


if __name__ == "__main__":
    main()
