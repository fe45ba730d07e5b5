"""The process in which a job runs on a worker. It does not import Dask."""

import os
import pickle
import signal
import sys
import traceback
import zlib
from collections.abc import Callable
from queue import SimpleQueue
from threading import Thread
from typing import Any

Send = Callable[[object], None]
Receive = Callable[[], Any]
# It is given a way to send a message to the client, and one to wait for the client's next.
Job = Callable[[Send, Receive], None]


def _listen(received: SimpleQueue[bytes]) -> None:
    try:
        while True:
            received.put(pickle.load(sys.stdin.buffer))
    finally:
        os._exit(1)  # the worker has died


def _serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the worker to handle
    pipe = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # a plug-in may print
    received: SimpleQueue[bytes] = SimpleQueue()
    Thread(target=_listen, args=(received,), daemon=True).start()

    def send(message: object) -> None:
        pickle.dump(pickle.dumps(message), pipe)  # twice, so that the worker need not unpack it
        pipe.flush()

    code = 1
    try:
        job: Job = pickle.loads(zlib.decompress(received.get()))
        job(send, lambda: pickle.loads(received.get()))
        code = 0
    except BaseException:
        traceback.print_exc()  # into the worker's log
    finally:
        sys.stdout.flush()
        os._exit(code)


if __name__ == "__main__":
    _serve()
