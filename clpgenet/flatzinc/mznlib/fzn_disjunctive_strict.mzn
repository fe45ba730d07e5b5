include "clpgenet.mzn";

% A task of no duration may not lie inside another.
predicate fzn_disjunctive_strict(array[int] of var int: s, array[int] of var int: d) =
    clpgenet_cumulative(array1d(s), array1d(d), [1 | i in index_set(s)], 1) /\
    forall(i in index_set(s) where clpgenet_may_be_below(d[i], 1), j in index_set(s) where i != j)(
        d[i] > 0 \/ s[i] <= s[j] \/ s[j] + d[j] <= s[i]);
