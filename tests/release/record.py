"""Writes recorded/ from the installation that Python finds, which must be the release."""

import json
import tempfile

from tests.release import observations as seen


def observe(folder):
    programs = [path.name for path in sorted(seen.PROGRAMS.glob("*.clp"))]
    return {
        "python": seen.python_api(),
        "commands": {
            "flags": {command: seen.flags(command) for command in seen.COMMANDS},
            "repl": seen.repl_commands(),
            "settings": seen.repl_settings(),
        },
        "keys": {
            "solve": seen.answer_keys(),
            "compare": seen.comparison_keys(folder),
            "stats": {solver: seen.stats_keys(solver) for solver in seen.SOLVERS},
        },
        "examples": {example: seen.example_answer(example) for example in seen.EXAMPLES},
        "flatzinc": {name: seen.flatzinc_answer(name) for name in seen.FLATZINC},
        "networks": {
            solver: {program: seen.network_counts(program, solver) for program in programs}
            for solver in ("genet", "lazy", "full")
        },
        "reserved": {use: seen.refused_words(use, seen.WORDS) for use in seen.USES_OF_A_NAME},
    }


def spelt(value, indent=""):
    """JSON with each list on one line."""
    if not isinstance(value, dict):
        return json.dumps(value)
    lines = [f"{indent}  {json.dumps(k)}: {spelt(v, indent + '  ')}" for k, v in value.items()]
    return "{\n" + ",\n".join(lines) + f"\n{indent}}}"


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for name, answers in observe(scratch).items():
            (seen.HERE / "recorded" / f"{name}.json").write_text(spelt(answers) + "\n")
