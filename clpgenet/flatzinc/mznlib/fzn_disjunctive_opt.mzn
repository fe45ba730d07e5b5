include "clpgenet.mzn";

predicate fzn_disjunctive_opt(array[int] of var opt int: start, array[int] of var int: duration) =
    clpgenet_cumulative([deopt(t) | t in start], array1d(duration),
        [bool2int(occurs(t)) | t in start], 1);
