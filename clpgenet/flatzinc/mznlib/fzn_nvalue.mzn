include "clpgenet.mzn";

predicate fzn_nvalue(var int: n, array[int] of var int: x) =
    n = clpgenet_how_many_different(x);
