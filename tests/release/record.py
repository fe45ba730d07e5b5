"""Writes a release's recorded/ from the installation that Python finds, which must be that one."""

import json
import sys
import tempfile

from tests.release import observations as seen


def observe(release, folder):
    solvers = seen.SOLVERS + ["lcg"] * (release != "0.1.0")
    flattened = sorted(path.name for path in (seen.frozen(release) / "flatzinc").glob("*.fzn"))
    common = {
        "python": seen.python_api(),
        "commands": {
            "flags": {command: seen.flags(command) for command in seen.COMMANDS},
            "repl": seen.repl_commands(),
            "settings": seen.repl_settings(),
        },
        "keys": {
            "solve": seen.answer_keys(),
            "compare": seen.comparison_keys(folder),
            "stats": {solver: seen.stats_keys(solver) for solver in solvers},
        },
        "examples": {own: seen.example_answer(own, release) for own in seen.EXAMPLES[release]},
        "flatzinc": {name: seen.flatzinc_answer(name, release) for name in flattened},
    }
    if release != "0.1.0":
        return common | {"language": {name: seen.language_answer(name) for name in seen.LANGUAGE}}
    programs = [path.name for path in sorted(seen.PROGRAMS.glob("*.clp"))]
    return common | {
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
    (_, version) = sys.argv
    with tempfile.TemporaryDirectory() as scratch:
        for name, answers in observe(version, scratch).items():
            (seen.RELEASES[version] / "recorded" / f"{name}.json").write_text(spelt(answers) + "\n")
