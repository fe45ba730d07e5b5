include "clpgenet.mzn";

predicate fzn_disjunctive_opt(array[int] of var opt int: s, array[int] of var int: d) =
    clpgenet_cumulative([deopt(t) | t in s], array1d(d), [bool2int(occurs(t)) | t in s], 1);
