include "clpgenet.mzn";

predicate fzn_disjunctive(array[int] of var int: s, array[int] of var int: d) =
    clpgenet_cumulative(array1d(s), array1d(d), [1 | i in index_set(s)], 1);
