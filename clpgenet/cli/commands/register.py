"""`clpgenet register-minizinc`."""

import click

from clpgenet import __version__
from clpgenet.cli.shared_options import HELP


@click.command(context_settings=HELP)
def command() -> int:
    """Tell MiniZinc about clpgenet, for this user."""
    from clpgenet.flatzinc.registration import register

    print(f"Wrote {register(__version__)}\nTry: minizinc --solver clpgenet model.mzn")
    return 0
