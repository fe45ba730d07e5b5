include "clpgenet.mzn";

predicate fzn_nvalue(var int: n, array[int] of var int: xs) =
    n = clpgenet_how_many_different(xs);
