import shutil

import pexpect

from tests.release.observations import FROZEN
from tests.support.commands import SCRIPTS, environment

UP = "\x1b[A"


def test_an_entry_of_two_lines_is_recalled(tmp_path):
    (tmp_path / "clpgenet").mkdir()
    shutil.copy(FROZEN / "history", tmp_path / "clpgenet")
    variables = environment(XDG_STATE_HOME=str(tmp_path), TERM="xterm", PROMPT_TOOLKIT_NO_CPR="1")
    with pexpect.spawn(str(SCRIPTS / "clpgenet"), env=variables, encoding="utf-8") as child:
        child.expect("clp>")
        child.send(UP)
        child.expect("größe")
        child.send("\r")
        child.expect("größe = 9")
    history = (tmp_path / "clpgenet" / "history").read_bytes()
    assert history.startswith((FROZEN / "history").read_bytes())
