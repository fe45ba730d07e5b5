"""A real Dask cluster on loopback, started as a user would start it."""

import json
import os
import signal
import subprocess
import time
from contextlib import suppress

import psutil
from distributed import Client

from tests.support.commands import SCRIPTS, environment
from tests.support.plugins import install_plugins

_LOCAL = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


def wait_until(condition):
    """The limit only keeps a failure from hanging."""
    end = time.monotonic() + 120
    while not (value := condition()):
        assert time.monotonic() < end
        time.sleep(0.05)
    return value


def is_running(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


class LoopbackCluster:
    """It works in a folder of its own, and its workers have the test plug-ins.

    The scheduler has no clpgenet.
    """

    def __init__(self, folder):
        self.folder, self.workers, self.client, self._started = folder, [], None, []
        install_plugins(folder)
        (folder / "bare").mkdir()
        (folder / "bare" / "clpgenet.py").write_text("raise ModuleNotFoundError('clpgenet')")

    def __enter__(self):
        file = self.folder / "scheduler.json"
        try:
            self.scheduler = self._start("scheduler", "--port", "0", "--scheduler-file", file)
            wait_until(lambda: file.exists() and file.read_text().rstrip().endswith("}"))
            self.address = json.loads(file.read_text())["address"]
            self.flags = ["--scheduler", self.address]
            self.client = Client(self.address, set_as_default=False)
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_):
        try:
            if self.client:
                self.client.close()
        finally:
            for process in self._started:
                with suppress(ProcessLookupError, PermissionError):
                    os.killpg(process.pid, signal.SIGKILL)
                process.wait()

    def _start(self, *arguments, has_clpgenet=False):
        paths = [self.folder if has_clpgenet else self.folder / "bare", os.getenv("PYTHONPATH")]
        variables = environment(PYTHONPATH=os.pathsep.join(map(str, filter(None, paths))))
        with (self.folder / "log").open("a") as log:
            process = subprocess.Popen(
                [SCRIPTS / "dask", *arguments, *_LOCAL],
                stdout=log,
                stderr=log,
                cwd=self.folder,
                env=variables,
                start_new_session=True,
            )
        self._started.append(process)
        return process

    def add_workers(self, count=1, *, threads=1, has_clpgenet=True):
        arguments = ["worker", self.address, "--nthreads", str(threads), "--no-nanny"]
        arguments += ["--local-directory", self.folder]
        added = [self._start(*arguments, has_clpgenet=has_clpgenet) for _ in range(count)]
        self.workers += added
        self._wait_for_the_count()
        return added

    def keep_workers(self, count):
        """Have just this many, whatever an earlier test left."""
        self.kill(*self.workers[count:])
        self.add_workers(count - len(self.workers))

    def kill(self, *workers):
        """Only the worker's own process: its jobs must end by themselves."""
        for worker in workers:
            worker.kill()
            worker.wait()
            self.workers.remove(worker)
        self._wait_for_the_count()

    def _wait_for_the_count(self):
        wait_until(lambda: len(self.client.nthreads()) == len(self.workers))

    def jobs(self):
        """The processes that are running for clpgenet on the workers."""
        found = []
        for worker in self.workers:
            with suppress(psutil.NoSuchProcess):
                children = psutil.Process(worker.pid).children()
                found += [child for child in children if "-m" in child.cmdline()]
        return found

    def wait_for_jobs(self, count):
        return wait_until(lambda: len(jobs := self.jobs()) == count and (jobs or True))
