"""A small program loads only what it uses."""

import pytest

from tests.support.commands import clpgenet
from tests.support.harness import PROGRAMS


@pytest.mark.parametrize("solver", ["auto", "lazy", "fd", "lcg"])
def test_a_small_program_does_not_import_numpy(solver):
    done = clpgenet(PROGRAMS / "australia.clp", "-s", solver, PYTHONPROFILEIMPORTTIME="1")
    modules = [line.rpartition("|")[2].strip() for line in done.stderr.splitlines()]
    packages = {module.partition(".")[0] for module in modules}
    assert (done.returncode, "lark" in packages, "numpy" in packages) == (0, True, False)


def test_dask_is_imported_only_for_a_cluster():
    done = clpgenet("compare", PROGRAMS / "australia.clp", "--runs", 1, PYTHONPROFILEIMPORTTIME="1")
    assert (done.returncode, "lark" in done.stderr, "dask" in done.stderr) == (0, True, False)


def test_the_parser_is_cached_and_a_damaged_cache_is_replaced(tmp_path):
    def solve():
        return clpgenet(PROGRAMS / "australia.clp", XDG_CACHE_HOME=str(tmp_path))

    first = solve()
    (cache,) = (tmp_path / "clpgenet").iterdir()
    written = cache.stat().st_mtime_ns
    assert (solve().stdout, cache.stat().st_mtime_ns) == (first.stdout, written)
    cache.write_bytes(cache.read_bytes()[:20_000])
    damaged = solve()
    assert (damaged.stdout, damaged.stderr) == (first.stdout, "")
    assert cache.stat().st_size > 20_000
