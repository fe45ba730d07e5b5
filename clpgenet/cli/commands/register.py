"""`clpgenet register-minizinc`."""

from clpgenet import __version__
from clpgenet.cli.declarations import as_command


@as_command()
def command() -> int:
    """Tell MiniZinc about clpgenet, for this user."""
    from clpgenet.flatzinc.registration import configuration_path, configuration_text
    from clpgenet.report.files import write_files

    path, text = configuration_path(), configuration_text(__version__)
    path.parent.mkdir(parents=True, exist_ok=True)
    write_files({path: text.encode(errors="surrogateescape")}, inputs=())
    print(f"Wrote {path}\nTry: minizinc --solver clpgenet model.mzn")
    return 0
