"""Says what the parser expected, and recognises habits from other languages."""

import re

from lark import Lark, Token, UnexpectedCharacters, UnexpectedToken

from clpgenet.source.errors import suggestion
from clpgenet.source.places import Source, Span

# A pattern that touches the place of the error, and the advice it earns. The first match wins.
_HABITS = [
    (r"#?<==?>", "write `<->`"),
    (r"#?==>|=>", "write `->` for implication, or `>=` to compare"),
    (r"#?=?\\==?|<>|/=|~=", "write `!=`"),
    (r"#?=<|#<=", "write `<=`"),
    (r"#>=", "write `>=`"),
    (r"#=|=:=|===|:=", "write `=`"),
    (r"#<", "write `<`"),
    (r"#>", "write `>`"),
    (r"#?\\/|\|\|?|\b(OR|Or)\b|\N{LOGICAL OR}", "write `or`"),
    (r"#?/\\|&&?|\b(AND|And)\b|\N{LOGICAL AND}", "write `and`"),
    (r"!(?!=)|\\\+|\b(NOT|Not)\b|¬", "write `not`"),
    (r"/\*", "this comment is never closed with `*/`"),
    (r"//", "write `div` to divide, or `%` to start a comment"),
    (r"/|÷", "write `div` to divide integers, or multiply by a decimal such as 0.25"),
    (r"#", "write `%` to start a comment"),
    (r"\*\*", "write `^`"),
    (r"(?<![\w.])\.\d|\d(\.\d+)?[eE][-+]?\d", "write a decimal in full, as in `0.5`"),
    (r"['\u2018\u2019\u201c\u201d]", 'put a name in straight double quotes, as in `"sky blue"`'),
    (r'"[^"\n]*($|\n)', 'this name is never closed with `"`'),
    (r"\.\.\s*\]|\[\s*\.\.\s*\w", "give a stretch both its ends, as in `s[2..4]`, or neither"),
    (r"\bvar\s+[^=:]*=(?!=)", "to name an expression, write `let total = ...;`, with no domain"),
    (r"\blet\s*\{", "write `let name = ...;` by itself, or `exists var k in 0..9: goal`"),
    (r"\blet\s+\w+(\s*,\s*\w+)*\s+in\b", "declare a variable with `var`; `let` takes `=`"),
    (r"\blet\s+\w+\s*\[[^=]*\]", "name each index, as in `let work[n in Nurse] = ...;`"),
    (r"\bshow\s+[\w\s,]*[^\w\s,;]", "`show` takes names; name an expression with `let` first"),
    (r"\bprefer\s+\w", "write `prefer(goal)` or `prefer(goal, weight)`"),
    (r"\b(forall|for)\s+var\b", "only `exists` can bring in variables"),
    (r"\bis\b", "write `=`"),
    (r"\.\.\.|…", "write a range with two dots, as in `1..9`"),
    (r"(?<!\.)\.(?!\.)", "end a statement with `;`"),
    (r"\bconstraint\b\s*", "leave out `constraint`: a goal stands by itself"),
    (r"\bsolve\s+satisfy", "leave out `solve satisfy`: solving is the default"),
    (r"\bsolve\s+m(in|ax)imi[sz]e", "leave out `solve`: write `minimize e;` or `maximize e;`"),
    (r"\bvar\s+(\d|(int|bool)\s*:)", "declare a variable as `var x in 1..9;`"),
    (r"\bint\s*:", "declare a constant as `param n = 8;`"),
    (r"\barray\s*\[.*\]\s*of", "declare an array as `var x[1..n] in 1..9;`"),
    (r"\b(forall|exists)\s*\(\s*\w+\s+in", "write `forall i in S: goal`, without brackets"),
    (r"\bendif\b", "leave out `endif`"),
    (r"\belseif\b|\belif\b", "write `else if`"),
    (r"[{}]", "write a list in square brackets, as in `[1, 3, 5]`"),
]
_KEYWORDS = ["param", "enum", "var", "let", "show", "minimize", "maximize", "forall", "exists"]
_DESCRIPTIONS = {
    "NAME": "a name",
    "$END": "the end",
    "TIMES": "`*`",
    "QUOTED": "a quoted name",
    "FIELD": "`.`",
}
_OPERATORS = {"PLUS", "MINUS", "TIMES", "DIV", "MOD", "QUOT", "REM", "CIRCUMFLEX", "COMPARATOR"}
_CLOSERS = (
    "SEMICOLON",
    "RIGHT_ROUND",
    "RIGHT_SQUARE",
    "RIGHT_CURLY",
    "COLON",
    "THEN",
    "ELSE",
    "COMMA",
)


def explain(
    error: UnexpectedCharacters | UnexpectedToken, source: Source, last: Token | None, grammar: Lark
) -> tuple[str, Span, bool]:
    """The message, its place, and whether more text could still make the program right."""
    text = source.text
    after_last = (last.start_pos or 0) + len(last) if last else 0
    if isinstance(error, UnexpectedCharacters):
        start = error.pos_in_stream or 0
        message = f"unexpected character `{error.char}`"
        if not error.char.isprintable():
            message = f"unexpected character U+{ord(error.char):04X}"
        unfinished = text.startswith("/*", start)
    else:
        unfinished = not error.token
        start = after_last if unfinished else error.token.start_pos
        found = "the end of the text" if unfinished else f"`{error.token[:40]}`"
        message = f"expected {_expected(error, grammar)}, found {found}"
    advice = _percent_advice(text, after_last) or _habit_advice(text, start)
    advice = advice or _structure_advice(message, text[:start]) or _misspelling(last)
    return message + advice, Span(source, start, start + 1), unfinished


def _expected(error: UnexpectedToken, grammar: Lark) -> str:
    state = error.state
    accepted = set()
    for name in error.expected:
        # The tables merge lookaheads, so try each candidate on a copy that builds no tree.
        trial = type(state)(state.parse_conf, state.lexer, list(state.state_stack), [])
        if _accepts(trial, name):
            accepted.add(name)
    if "INTEGER" in accepted:
        return "a statement" if "VAR" in accepted else "an expression"
    names = sorted(accepted)
    more = []
    if accepted & _OPERATORS:
        names, more = [name for name in _CLOSERS if name in accepted], ["an operator"]
    words = [
        _DESCRIPTIONS.get(name) or f"`{grammar.get_terminal(name).pattern.value}`" for name in names
    ] + more
    return " or ".join([", ".join(words[:-1]), words[-1]] if len(words) > 1 else words)


def _accepts(state: object, terminal: str) -> bool:
    stack, table = state.state_stack, state.parse_conf.states  # type: ignore[attr-defined]
    while terminal in table[stack[-1]]:
        action, rule = table[stack[-1]][terminal]
        if action.name == "Shift" or terminal == "$END":
            return True
        del stack[len(stack) - len(rule.expansion) :]
        stack.append(table[stack[-1]][rule.origin.name][1])
    return False


def _habit_advice(text: str, start: int) -> str:
    window = max(start - 80, text.rfind("\n", 0, start) + 1, text.rfind(";", 0, start) + 1)
    for pattern, advice in _HABITS:
        for match in re.compile(pattern).finditer(text, window, start + 40):
            if match.start() <= start <= match.end():
                return f"; {advice}"
    if re.search(r"(^|;)\s*constraint\s", text[window:start]):
        return "; leave out `constraint`: a goal stands by itself"
    return ""


def _structure_advice(message: str, before: str) -> str:
    expected, _, found = message.partition(", found ")
    if "`else`" in expected:
        return (
            "; an `if` needs an `else`. For a goal that holds in just one case, write `c -> goal`"
        )
    if found == "`,`" and ":-" in before[before.rfind(";") + 1 :]:
        return "; join a body's goals with `and`"
    return ""


def _percent_advice(text: str, after_last: int) -> str:
    """For `x % 2 = 0;`, where a comment has swallowed the rest of the statement."""
    swallowed = re.compile(r" *% *[\w(]+ *([-+*=!<>)\];][^\n]*)?(;|\n|$)").match(text, after_last)
    if swallowed and after_last and text[after_last - 1] != ";":
        return "; `%` starts a comment: write `mod` for a remainder"
    return ""


def _misspelling(last: Token | None) -> str:
    return suggestion(last, _KEYWORDS) if last and last.type == "NAME" and len(last) > 2 else ""
