"""The auditor of one engine. It holds:

- each reason to the trail, and to its propagator's definition;
- each learned clause to the reasons that were given for it, within the scope that it claims;
- each clause, and whatever else is loaded or derived, to the known solutions.
"""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

from clpgenet.checkers.complete.bounds.relaxation.exact import ExactRows
from clpgenet.checkers.complete.branching.kept_order import KeptOrder
from clpgenet.checkers.complete.core.inspection import Trail
from clpgenet.checkers.complete.propagators.encoding import Encoding
from clpgenet.model.intset import INFINITY
from tests.support.audit.boxes import Box, counterexample, negation
from tests.support.audit.cycles import INEQUALITIES, resting_place
from tests.support.audit.definitions import DEFINITIONS
from tests.support.audit.witnesses import extension, last_scope_satisfied

_NEVER = (0, 1)


class RefusalError(AssertionError):
    pass


@dataclass
class Findings:
    """Shared by the auditors of one test. `known` are assignments to the store's variables; each
    counts for the scopes that it satisfies. `seen` counts what has been checked, by kind."""

    known: list = field(default_factory=list)
    seen: Counter = field(default_factory=Counter)
    refusals: list = field(default_factory=list)


@dataclass
class _Constraint:
    kind: type
    scope: int
    arguments: tuple
    additions: list = field(default_factory=list)

    def is_broken(self, box):
        return DEFINITIONS[self.kind](box, *self.arguments, *self.additions)


@dataclass
class _Scope:
    """`variables` are bounds. `views` counts the store's variables that were loaded by its end."""

    variables: list = field(default_factory=list)
    clauses: list = field(default_factory=list)
    constraints: list = field(default_factory=list)
    excluded: set = field(default_factory=set)
    views: int = 0


class _Meaning(NamedTuple):
    literal: tuple
    side: int
    value: int
    scope: int


class _Inference(NamedTuple):
    moment: int
    scope: int
    propagator: object
    literal: tuple
    reason: list


class Auditor:
    """Without a loaded store it has no store, and so no known solutions."""

    def __init__(self, findings, loaded=None):
        self._findings, self._loaded = findings, loaded
        self._scopes = []
        self._scope_of_variable = []
        self._constraints = {}  # by propagator
        self._clauses = defaultdict(list)  # by their sides: their literals and their scopes
        self._meanings = defaultdict(list)  # of the literals `x = v`, by their sides
        self._inferences = []  # since the latest conflict
        self._proved = set()
        self._witnesses = None  # each with the last scope that it satisfies

    def attach(self, engine):
        self._engine, self._trail = engine, Trail(engine.agenda)

    def added_variable(self, low, high):
        self._changing().variables.append((low, high))
        self._scope_of_variable.append(self._engine.scope)

    def added_clause(self, clause):
        self._changing().clauses.append(clause)
        self._keep_simplified(clause)
        if all(self._engine.is_true(negation(literal)) for literal in clause):
            self._check_known_solutions()

    def posted(self, propagator, arguments):
        kind = type(propagator)
        if kind is KeptOrder:
            return
        if kind not in DEFINITIONS:
            self._refuse(f"{kind.__name__} has no definition in tests/support/audit/definitions.py")
        constraint = _Constraint(kind, self._engine.scope, _copied(arguments))
        self._constraints[propagator] = constraint
        self._changing().constraints.append(constraint)
        if kind is Encoding:
            side, values, literals = arguments
            for value, literal in zip(values, literals, strict=True):
                self._meanings[literal[0]].append(_Meaning(literal, side, value, constraint.scope))

    def extended(self, propagator, arguments):
        is_cut = type(propagator) is ExactRows  # which the known solutions are held to
        if not is_cut and self._constraints[propagator].scope != self._engine.scope:
            self._refuse("a propagator is added to in a later scope than its own")
        self._witnesses = None
        self._constraints[propagator].additions.append(arguments)

    def combined(self, relaxation, multipliers, scale, terms, limit):
        rows = self._constraints[relaxation].additions
        weights, total = Counter(), 0
        for (entries, lower, upper), multiplier in zip(
            [row for row in rows if len(row) == 3], multipliers, strict=True
        ):
            factor = int(Fraction(multiplier * scale) + Fraction(1 if multiplier > 0 else -1, 2))
            if factor and abs(end := lower if factor > 0 else upper) != INFINITY:
                total -= factor * end
                weights.subtract({side: factor * weight for weight, side in entries})
        if ({side: w for side, w in weights.items() if w}, total) != (
            {s: w for w, s in terms},
            limit,
        ):
            self._refuse(f"{terms} <= {limit} is not the sum of the rows")
        rows.append((terms, limit))
        self._findings.seen["combination"] += 1

    def rounded(self, relaxation, factors, divisor, terms, limit):
        constraint = self._constraints[relaxation]
        rows, box = constraint.additions, self._box(constraint.scope, [])
        excess, most = Counter({side: weight * divisor for weight, side in terms}), 0
        for (entries, lower, upper), factor in zip(
            [row for row in rows if len(row) == 3], factors, strict=True
        ):
            if factor and abs(end := lower if factor > 0 else upper) != INFINITY:
                most -= factor * end
                excess.update({side: factor * weight for weight, side in entries})
        most += sum(max(w * end for end in box.bounds((x, 0))) for x, w in excess.items())
        if most // divisor > limit:
            self._refuse(f"{terms} <= {limit} does not follow from the sum of the rows")
        rows.append((terms, limit))
        self._findings.seen["rounding"] += 1

    def excluded(self):
        if self._loaded:
            values = tuple(self._engine.value(x) for x in self._views().values())
            self._scope(self._engine.scope).excluded.add(values)
            if any(values == self._values_of(known) for known in self._findings.known):
                self._witnesses = None

    def rolled_back(self, scope):
        del self._scopes[scope + 1 :]
        self._scope_of_variable = [own for own in self._scope_of_variable if own <= scope]
        self._constraints = {p: c for p, c in self._constraints.items() if c.scope <= scope}
        for entries in (*self._clauses.values(), *self._meanings.values()):
            entries[:] = [entry for entry in entries if entry[-1] <= scope]
        self._inferences, self._proved, self._witnesses = [], set(), None

    def inferred(self, propagator, literal, reason, moment, scope):
        if moment == self._trail.now:
            self._inferences.clear()
            self._check_known_solutions()
        inference = _Inference(moment, scope, propagator, literal, reason)
        self._inferences.append(inference)
        for side, bound in reason:
            if self._trail.low(side, moment) < bound:
                self._refuse(f"{(side, bound)} was not true when given: {inference}")
        if propagator is not None and moment < self._trail.now:
            self._findings.seen["weakened"] += literal[1] < self._trail.low(literal[0], moment + 1)
        key = propagator, literal, scope, *reason
        if key not in self._proved:
            self._check_implication(inference)
            self._proved.add(key)

    def refuted_cycle(self, steps, nogood):
        box, lap = self._box(self._engine.scope, nogood), []
        if not all(map(Box(lambda side: self._trail.low(side, self._trail.now)).holds, nogood)):
            self._refuse(f"a cycle's nogood is not true: {nogood}")
        for step in reversed(self._inferences[-steps:]):
            own = self._constraints[step.propagator]
            if own.kind not in INEQUALITIES:
                self._refuse(f"{own.kind.__name__} is not in tests/support/audit/cycles.py")
            lap.append((own.kind, (*own.arguments, *own.additions), step.literal[0]))
        if (bound := resting_place(box, nogood[-1][0], lap)) is not None:
            self._refuse(f"the cycle stops at {bound} under {nogood}")
        self._proved.add((None, _NEVER, self._engine.scope, *nogood))
        self._findings.seen["cycle"] += 1

    def learned(self, clause, scope):
        self._check_scope(clause, scope)
        self._check_witnesses(clause, scope)
        box = self._box(scope, map(negation, clause))
        for step in sorted(self._inferences, key=lambda step: step.moment):
            if step.scope <= scope and all(map(box.holds, step.reason)):
                box.add(step.literal)
        if not box.is_empty():
            self._refuse(f"{clause} does not follow in scope {scope} from the reasons given")
        self._keep(clause, scope)
        self._findings.seen["learned"] += 1

    def recorded(self, nogood):
        self._check_witnesses(nogood, self._engine.scope)
        self._keep_simplified(nogood)
        self._findings.seen["nogood"] += 1

    def _check_known_solutions(self):
        """Each must extend to all that is in the scopes that it satisfies."""
        if self._witnesses is None:
            known = self._findings.known if self._loaded else []
            self._witnesses = [found for found in map(self._witness, known) if found]

    def _check_implication(self, inference):
        moment, scope, propagator, literal, reason = inference
        self._check_scope([literal, *reason], scope)
        box = self._box(scope, [*reason, negation(literal)], moment)
        if propagator is None:
            sides = frozenset([literal[0], *(side ^ 1 for side, _ in reason)])
            alike = self._clauses.get(sides, ())
            if not any(own <= scope and all(map(box.fails, clause)) for clause, own in alike):
                self._refuse(f"no clause of its scope gives {inference}")
            self._findings.seen["clause"] += 1
            return
        if type(propagator) is KeptOrder:  # its links are what a neighbourhood assumes
            if scope != self._engine.scope or not self._engine.search.is_in_neighbourhood:
                self._refuse(f"{inference} could outlive its neighbourhood")
            return
        constraint = self._constraints[propagator]
        if constraint.scope > scope:
            self._refuse(f"{inference} claims an older scope than its propagator's")
        box.meanings = lambda side: [m for m in self._meanings.get(side, ()) if m.scope <= scope]
        if (point := counterexample(box, constraint.is_broken)) is not None:
            self._refuse(f"{inference} does not follow from {constraint}: see {point}")
        self._findings.seen[constraint.kind] += 1

    def _check_scope(self, literals, scope):
        if scope > self._engine.scope:
            self._refuse(f"{literals} claims scope {scope}, which is not open")
        if any(self._scope_of_variable[side >> 1] > scope for side, _ in literals):
            self._refuse(f"{literals} has a variable that is newer than its scope, {scope}")

    def _check_witnesses(self, clause, scope):
        self._check_known_solutions()
        for point, last_scope in self._witnesses:
            if scope <= last_scope:
                if not any(map(point.holds, clause)):
                    self._refuse(f"{clause} excludes a known solution of scope {scope}")
                self._findings.seen["witnessed"] += 1

    def _witness(self, known):
        last = min(last_scope_satisfied(self._loaded._store, known), self._engine.scope)
        if last < 0:
            return None
        values = self._values_of(known)
        for number, scope in enumerate(self._scopes):
            if any(values[: len(excluded)] == excluded for excluded in scope.excluded):
                last = min(last, number - 1)
        if not (scopes := self._scopes[: last + 1]):
            return None
        clauses = [clause for scope in scopes for clause in scope.clauses]
        constraints = [constraint for scope in scopes for constraint in scope.constraints]
        views = islice(self._views().values(), max(scope.views for scope in scopes))
        variables = [bounds for scope in scopes for bounds in scope.variables]
        stated = [own for own in constraints if own.kind is not ExactRows]
        point = extension(variables, clauses, stated, list(zip(views, values, strict=False)))
        if (
            point is None
            or not all(any(map(point.holds, clause)) for clause in clauses)
            or any(constraint.is_broken(point) for constraint in constraints)
        ):
            self._refuse(f"what was loaded or derived by scope {last} excludes {known}")
        return point, last

    def _views(self):
        return self._loaded.loader.views

    def _values_of(self, known):
        return tuple(known[x.index] for x in self._views() if x.index < len(known))

    def _box(self, scope, literals, moment=None):
        """The literals, and the facts of the scope that were there by this moment."""
        end = self._trail.end_of(scope)
        end = end if moment is None else min(end, moment)
        return Box(lambda side: self._trail.low(side, end), literals)

    def _scope(self, number):
        self._scopes += [_Scope() for _ in range(len(self._scopes), number + 1)]
        return self._scopes[number]

    def _changing(self):
        scope, self._witnesses = self._scope(self._engine.scope), None
        if hasattr(self._loaded, "loader"):
            scope.views = len(self._views())
        return scope

    def _keep(self, clause, scope):
        weakest = dict(sorted(clause, reverse=True))
        self._clauses[frozenset(weakest)].append((list(weakest.items()), scope))

    def _keep_simplified(self, clause):
        is_true = self._engine.is_true
        self._keep([x for x in clause if not is_true(negation(x))], self._engine.scope)

    def _refuse(self, message):
        """It is noted too, since the engine may be on another thread."""
        self._findings.refusals.append(message)
        raise RefusalError(message)


def _copied(value):
    return type(value)(map(_copied, value)) if type(value) in (list, tuple) else value
