"""Compiles every module that imports `cython`. The rest of the build is in pyproject.toml."""

import os
import re
import sys
from pathlib import Path

from Cython.Build import cythonize
from Cython.Compiler import Errors
from setuptools import Extension, find_packages, setup

# The kernels index C arrays, which Cython cannot check, so the checked build uses the sanitizers.
CHECKED = os.environ.get("CLPGENET_CHECKED") == "1"
SANITIZERS = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"] if CHECKED else []
FLAGS = ["-O1", "-g1", *SANITIZERS] if CHECKED else ["-O3", "-g0"]

DIRECTIVES = {
    "language_level": 3,
    "infer_types": True,
    "cdivision": True,
    "auto_pickle": False,
    "binding": False,
    # Spares each C method a third decorator. Cython warns at every use, hence Errors.LEVEL.
    "legacy_implicit_noexcept": True,
}
Errors.LEVEL = 3
WORKERS = os.cpu_count() or 1

extensions = [
    Extension(
        ".".join(path.with_suffix("").parts),
        [path.as_posix()],
        extra_compile_args=[] if os.name == "nt" else ["-fwrapv", "-Wno-unused-function", *FLAGS],
        extra_link_args=SANITIZERS,
    )
    for path in sorted(Path("clpgenet").rglob("*.py"))
    if re.search(r"^(import|from) cython", path.read_text(encoding="utf-8"), re.MULTILINE)
]

setup(
    packages=[*find_packages(include=["clpgenet*"]), "clpgenet.grammar"],
    package_dir={"clpgenet.grammar": "grammar"},
    package_data={"": ["*.lark", "*.pxd", "*.pyi", "mznlib/*.mzn", "py.typed"]},
    include_package_data=False,
    ext_modules=cythonize(
        extensions,
        build_dir="build/c",
        compiler_directives=DIRECTIVES,
        quiet=True,
        nthreads=WORKERS if sys.platform == "linux" else 0,
    ),
    options={"build_ext": {"parallel": WORKERS}},
)
