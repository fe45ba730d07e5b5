include "clpgenet.mzn";

predicate fzn_among_reif(var int: n, array[int] of var int: xs, set of int: values, var bool: b) =
    b <-> (n = clpgenet_how_many(xs, values));
