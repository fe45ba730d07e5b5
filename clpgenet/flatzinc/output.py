"""Solutions in the form that MiniZinc reads back."""

from collections.abc import Sequence

from clpgenet.model.outputs import Output, Solution

SOLUTION_END = "----------"
SEARCH_COMPLETE = "=========="
UNSATISFIABLE = "=====UNSATISFIABLE====="
UNKNOWN = "=====UNKNOWN====="


def solution_text(solution: Solution, outputs: Sequence[Output]) -> str:
    lines = []
    for output in outputs:
        value = solution[output.name]
        if output.indices is not None:
            ranges = "".join(f"{r.low}..{r.high}, " if r else "1..0, " for r in output.indices)
            value = f"array{len(output.indices)}d({ranges}[{', '.join(map(str, value))}])"
        lines.append(f"{output.name} = {value};")
    return "\n".join([*lines, SOLUTION_END])
