include "clpgenet.mzn";

% A task of no duration may not lie inside another.
predicate fzn_disjunctive_strict_opt(array[int] of var opt int: s, array[int] of var int: d) =
    clpgenet_cumulative([deopt(t) | t in s], array1d(d), [bool2int(occurs(t)) | t in s], 1) /\
    forall(i in index_set(s) where clpgenet_may_be_below(d[i], 1), j in index_set(s) where i != j)(
        absent(s[i]) \/ absent(s[j]) \/
        d[i] > 0 \/ deopt(s[i]) <= deopt(s[j]) \/ deopt(s[j]) + d[j] <= deopt(s[i]));
