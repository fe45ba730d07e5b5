include "clpgenet.mzn";

predicate fzn_inverse(array[int] of var int: f, array[int] of var int: invf) =
    if length(f) != length(invf) then false
    else clpgenet_inverse(array1d(f), array1d(invf),
                          clpgenet_first(index_set(f)), clpgenet_first(index_set(invf))) endif;
