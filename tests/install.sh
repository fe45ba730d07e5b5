#!/usr/bin/env bash
# Usage: install.sh PYTHON WAY...
# Installs the package into a clean environment outside the checkout, and solves a program there.
set -euo pipefail
python=$(realpath --no-symlinks "$1")
shift
checkout=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

for way in "$@"; do
    case $way in
    git) target="git+file://$checkout" ;;
    sdist | wheel)
        "$python" -m build "--$way" --outdir "$work/$way" "$checkout" >"$work/log" 2>&1 ||
            { cat "$work/log"; exit 1; }
        target=$(echo "$work/$way"/*)
        ;;
    *) echo "unknown way: $way" >&2; exit 2 ;;
    esac
    "$python" -m venv "$work/env-$way"
    (
        cd "$work"
        export PATH="$work/env-$way/bin:$PATH"
        pip install -q "$target"
        python -c 'import clpgenet.checkers.genet.convergence as core, sys
assert core.__file__.startswith(sys.prefix) and not core.__file__.endswith(".py"), core.__file__'
        python -c 'from clpgenet.flatzinc.registration import LIBRARY
assert (LIBRARY / "clpgenet.mzn").exists()'
        echo 'n = 2;' >data.dzn
        for solver in lazy auto; do
            echo 'param n; var x, y in 1..n; x < y or x > y + 5;' |
                clpgenet - -d data.dzn -s "$solver" | grep -x 'y = 2' >/dev/null
        done
    )
    echo "$way: installs and solves"
done
