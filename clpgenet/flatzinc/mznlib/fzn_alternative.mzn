% With one task present, the span is that task, so it needs no least and greatest of optional times.
predicate fzn_alternative(var opt int: span_start, var int: span_duration,
        array[int] of var opt int: start, array[int] of var int: duration) =
    sum(t in start)(occurs(t)) = occurs(span_start) /\ (absent(span_start) -> span_duration = 0) /\
    forall(i in index_set(start))(
        (absent(start[i]) \/ deopt(start[i]) = deopt(span_start)) /\
        (absent(start[i]) \/ duration[i] = span_duration));
