#!/usr/bin/env bash
# Usage: install.sh PYTHON WHEEL
# Installs the wheel into a clean environment outside the checkout, and solves programs there.
set -euo pipefail
wheel=$(realpath "$2")
[[ $wheel == *manylinux* ]]
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
"$1" -m venv "$work/env"
cp programs/duties/* "$work"
(
    cd "$work"
    export PATH="$work/env/bin" # which has no compiler
    unset CC PYTHONPATH
    pip install -q --only-binary :all: "$wheel"
    python -c 'import clpgenet.checkers.genet.convergence as core, sys
assert core.__file__.startswith(sys.prefix) and not core.__file__.endswith(".py"), core.__file__'
    python -c 'from clpgenet.flatzinc.registration import LIBRARY
assert (LIBRARY / "clpgenet.mzn").exists()'
    echo 'n = 1 + 1;' >data.dzn
    for solver in lazy auto; do
        answer=$(clpgenet - -d data.dzn -s "$solver" <<<'param n; var x, y in 1..n; x < y or x > y + 5;')
        [[ $answer == *'y = 2'* ]]
    done
    answer=$(clpgenet duties.clp -d staff.csv -o duties.xlsx --chart duties.png)
    [[ $answer == *'optimal: objective'* && -s duties.xlsx && -s duties.png ]]
)
echo "the wheel installs and solves"
