include "clpgenet.mzn";

predicate fzn_circuit(array[int] of var int: xs) =
    if length(xs) < 2 then length(xs) = 0 % MiniZinc has no circuit on one node
    else clpgenet_circuit(array1d(xs), min(index_set(xs))) endif;
