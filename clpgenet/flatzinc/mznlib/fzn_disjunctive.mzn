include "clpgenet.mzn";

predicate fzn_disjunctive(array[int] of var int: start, array[int] of var int: duration) =
    clpgenet_cumulative(array1d(start), array1d(duration), [1 | i in index_set(start)], 1);
