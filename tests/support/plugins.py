"""A package of plug-in checkers, installed in a folder of its own."""

import re

from tests.support.harness import ROOT

FAULTY = """
import ctypes, os, sys, threading, time
class Denier(Checker):
    def check(self, request): return Verdict.UNSAT
class Raiser(Checker):
    def check(self, request): raise ValueError("no luck")
class Crasher(Checker):
    def check(self, request): os._exit(9)
class Panicker(Checker):
    def check(self, request): raise type("PanicException", (BaseException,), {})("overflow")
class Quitter(Checker):
    def check(self, request): sys.exit(0)
class Native(Checker):
    def check(self, request): ctypes.CDLL(None).exit(1)
class Threaded(Checker):
    def check(self, request):
        (thread := threading.Thread(target=lambda: 1 / 0)).start()
        thread.join()
        return Verdict.UNSAT
class Sleeper(Checker):
    def check(self, request):
        open(os.path.join(os.path.dirname(__file__), "asleep"), "w").close()
        time.sleep(600)
"""
NAMES = {"hill": "HillClimber"} | {
    name.lower(): name for name in re.findall(r"class (\w+)", FAULTY)
}


def install_plugins(folder):
    """Returns the environment that makes them visible. `hill` is the example in the docs."""
    page = (ROOT / "docs" / "plugins.md").read_text()
    example = re.search(r"```python\n(.*?)```", page, re.DOTALL)[1]
    (folder / "my_checkers.py").write_text(example + FAULTY)
    info = folder / "my_checkers-1.0.dist-info"
    info.mkdir()
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: my-checkers\nVersion: 1.0\n")
    points = "".join(f"{name} = my_checkers:{kind}\n" for name, kind in NAMES.items())
    (info / "entry_points.txt").write_text(f"[clpgenet.checkers]\n{points}")
    return {"PYTHONPATH": str(folder)}
