include "clpgenet.mzn";

predicate fzn_all_different_int(array[int] of var int: x) =
    clpgenet_all_different(array1d(x));
