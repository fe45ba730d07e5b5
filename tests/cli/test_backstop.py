"""A command ends at its time limit with its best answer, though a step never polls."""

import json
import subprocess
import sys

import pytest

# A checker that finds x = 3 and x = 2, and then gets stuck.
STUCK = """
import sys, threading, time
import clpgenet
from clpgenet.cli import main

def spin():
    while True:
        try:
            time.sleep(0.01)
        except Exception:
            pass

def wait_for_a_thread():
    thread = threading.Thread(target=spin, daemon=True)
    thread.start()
    try:
        spin()
    finally:
        thread.join()

class Stuck(clpgenet.Checker):
    x = 4

    def check(self, request):
        if request.final and self.x == 2:
            {how}()
        self.x -= request.final
        return clpgenet.Verdict.SAT if request.final else clpgenet.Verdict.CONSISTENT

    def assignment(self):
        return [self.x]

clpgenet.register_checker("stuck", Stuck)
main.{command}()
"""


def run_stuck(command, how, text, *arguments):
    script = STUCK.format(how=how, command=command)
    line = [sys.executable, "-c", script, "-", *arguments]
    return subprocess.run(line, input=text, capture_output=True, text=True, timeout=60)


@pytest.mark.parametrize("how", ["spin", "wait_for_a_thread"])
def test_a_stuck_search_ends_with_its_best(how):
    text = "var x in 1..3; minimize x;"
    done = run_stuck("main", how, text, "-s", "stuck", "-t", "2", "--json")
    result = json.loads(done.stdout)
    assert (done.returncode, done.stderr) == (0, "")
    assert (result["status"], result["limit"], result["objective"]) == ("sat", "time_limit", 2)
    assert result["solutions"][-1] == {"x": 2}


def test_a_stuck_search_of_flatzinc_ends_with_its_best():
    text = "var 1..3: x :: output_var; solve minimize x;"
    done = run_stuck("flatzinc_main", "spin", text, "--checker", "stuck", "-t", "2000")
    assert (done.returncode, done.stdout, done.stderr) == (0, "x = 2;\n----------\n", "")
