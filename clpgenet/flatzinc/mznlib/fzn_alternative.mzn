% With one task present, the span is that task, so it needs no least and greatest of optional times.
predicate fzn_alternative(var opt int: start, var int: duration,
        array[int] of var opt int: starts, array[int] of var int: durations) =
    sum(t in starts)(occurs(t)) = occurs(start) /\ (absent(start) -> duration = 0) /\
    forall(i in index_set(starts))(
        (absent(starts[i]) \/ deopt(starts[i]) = deopt(start)) /\
        (absent(starts[i]) \/ durations[i] = duration));
