include "clpgenet.mzn";

predicate fzn_among_reif(var int: n, array[int] of var int: x, set of int: v, var bool: b) =
    b <-> (n = clpgenet_how_many(x, v));
