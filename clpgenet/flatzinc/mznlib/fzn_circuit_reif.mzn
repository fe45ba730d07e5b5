include "clpgenet.mzn";

predicate fzn_circuit_reif(array[int] of var int: x, var bool: b) =
    b <-> (if length(x) < 2 then length(x) = 0 % MiniZinc has no circuit on one node
    else clpgenet_circuit(array1d(x), min(index_set(x))) endif);
