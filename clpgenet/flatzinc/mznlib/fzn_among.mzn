include "clpgenet.mzn";

predicate fzn_among(var int: n, array[int] of var int: x, set of int: v) =
    n = clpgenet_how_many(x, v);
