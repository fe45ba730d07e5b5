"""`clpgenet register-minizinc`."""

from clpgenet import __version__
from clpgenet.cli.declarations import as_command


@as_command()
def command() -> int:
    """Tell MiniZinc about clpgenet, for this user."""
    from clpgenet.flatzinc.registration import register

    print(f"Wrote {register(__version__)}\nTry: minizinc --solver clpgenet model.mzn")
    return 0
