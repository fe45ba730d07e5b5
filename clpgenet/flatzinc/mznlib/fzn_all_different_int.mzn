include "clpgenet.mzn";

predicate fzn_all_different_int(array[int] of var int: xs) =
    clpgenet_all_different(array1d(xs));
