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
# These work on Python objects, where -O3 gains little and takes three times as long to build.
LIGHT = (
    "clpgenet/source/",
    "clpgenet/model/",
    "clpgenet/search/",
    "clpgenet/language/",
    "clpgenet/flatzinc/",
    "clpgenet/gates/flat/layout",
    "clpgenet/gates/flat/netlist",
    "clpgenet/gates/flat/translation",
    "clpgenet/checkers/complete/loading/",
)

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


def flags_for(path: Path) -> list[str]:
    light = ["-O1"] if path.as_posix().startswith(LIGHT) else []
    return [] if os.name == "nt" else ["-fwrapv", "-Wno-unused-function", *FLAGS, *light]


extensions = [
    Extension(
        ".".join(path.with_suffix("").parts),
        [path.as_posix()],
        extra_compile_args=flags_for(path),
        extra_link_args=SANITIZERS,
    )
    for path in sorted(Path("clpgenet").rglob("*.py"))
    if re.search(r"^(import|from) cython", path.read_text(encoding="utf-8"), re.MULTILINE)
]
modules = cythonize(
    extensions,
    build_dir="build/c",
    compiler_directives=DIRECTIVES,
    quiet=True,
    nthreads=WORKERS if sys.platform == "linux" else 0,
)

# With `legacy_implicit_noexcept`, a C function that lacks an `exceptval` would drop an error.
for module in modules if CHECKED else ():
    code = Path(module.sources[0]).read_text(encoding="utf-8")
    if dropping := set(re.findall(r'__Pyx_WriteUnraisable\("([^"]+)"', code)):
        sys.exit(f"these would swallow an exception: {', '.join(sorted(dropping))}")

setup(
    packages=[*find_packages(include=["clpgenet*"]), "clpgenet.grammar"],
    package_dir={"clpgenet.grammar": "grammar"},
    package_data={"": ["*.lark", "*.pxd", "*.pyi", "mznlib/*.mzn", "py.typed"]},
    include_package_data=False,
    ext_modules=modules,
    options={"build_ext": {"parallel": WORKERS}},
)
