include "clpgenet.mzn";

predicate fzn_subcircuit(array[int] of var int: xs) =
    clpgenet_subcircuit(array1d(xs), clpgenet_first(index_set(xs)));
