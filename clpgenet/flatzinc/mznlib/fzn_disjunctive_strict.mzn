include "clpgenet.mzn";

% A task of no duration may not lie inside another.
predicate fzn_disjunctive_strict(array[int] of var int: start, array[int] of var int: duration) =
    clpgenet_cumulative(array1d(start), array1d(duration), [1 | i in index_set(start)], 1) /\
    forall(i in index_set(start) where clpgenet_may_be_below(duration[i], 1),
        j in index_set(start) where i != j)(
        duration[i] > 0 \/ start[i] <= start[j] \/ start[j] + duration[j] <= start[i]);
