include "clpgenet.mzn";

predicate fzn_subcircuit(array[int] of var int: x) =
    clpgenet_subcircuit(array1d(x), clpgenet_first(index_set(x)));
