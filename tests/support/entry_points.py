"""Makes a folder look like an installed package that offers a checker."""

import os


def install_entry_point(folder, line):
    """Returns the environment in which a command finds it."""
    info = folder / "offer-1.0.dist-info"
    info.mkdir()
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: offer\nVersion: 1.0\n")
    (info / "entry_points.txt").write_text(f"[clpgenet.checkers]\n{line}\n")
    return {"PYTHONPATH": os.pathsep.join([str(folder), *filter(None, [os.getenv("PYTHONPATH")])])}
