include "clpgenet.mzn";

predicate fzn_all_different_int_reif(array[int] of var int: x, var bool: b) =
    b <-> (clpgenet_all_different(array1d(x)));
