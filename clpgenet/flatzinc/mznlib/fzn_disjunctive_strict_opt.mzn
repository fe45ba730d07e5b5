include "clpgenet.mzn";

% A task of no duration may not lie inside another.
predicate fzn_disjunctive_strict_opt(array[int] of var opt int: start,
        array[int] of var int: duration) =
    clpgenet_cumulative([deopt(t) | t in start], array1d(duration),
        [bool2int(occurs(t)) | t in start], 1) /\
    forall(i in index_set(start) where clpgenet_may_be_below(duration[i], 1),
        j in index_set(start) where i != j)(
        absent(start[i]) \/ absent(start[j]) \/
        duration[i] > 0 \/ deopt(start[i]) <= deopt(start[j]) \/
        deopt(start[j]) + duration[j] <= deopt(start[i]));
