"""Runs searches on a thread each, until one answers."""

from collections.abc import Callable, Sequence
from threading import Thread
from typing import TypeVar

from clpgenet.search.protocol import Request
from clpgenet.source.deadline import Deadline, OutOfTimeError

Answer = TypeVar("Answer")


def race(runners: Sequence[Callable[[Request], Answer]], request: Request) -> list[Answer]:
    """The answers in the order that they came. Only the first runner, on this thread, reports."""
    finish = Deadline(within=request.deadline)
    answers: list[Answer] = []
    errors: list[BaseException] = []

    def run(runner: Callable[[Request], Answer], own: Request) -> None:
        try:
            answers.append(runner(own))
        except OutOfTimeError:
            pass
        except BaseException as error:
            errors.append(error)
        finish.expire()

    threads: list[Thread] = []
    try:
        for runner in runners[1:]:
            thread = Thread(target=run, args=(runner, Request(True, finish)), daemon=True)
            thread.start()
            threads.append(thread)
        run(runners[0], Request(True, finish, report=request.report))
    finally:
        finish.expire()
        for thread in threads:
            thread.join()
    if errors:
        raise errors[0]
    if not answers:
        raise OutOfTimeError
    return answers
