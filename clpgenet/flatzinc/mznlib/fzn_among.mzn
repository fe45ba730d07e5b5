include "clpgenet.mzn";

predicate fzn_among(var int: n, array[int] of var int: xs, set of int: values) =
    n = clpgenet_how_many(xs, values);
