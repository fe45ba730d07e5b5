include "clpgenet.mzn";

predicate fzn_count_eq(array[int] of var int: x, var int: y, var int: c) =
    c = clpgenet_how_many_equal(x, y);
