include "clpgenet.mzn";

predicate fzn_bin_packing(int: capacity, array[int] of var int: bin, array[int] of int: weight) =
    if length(bin) = 0 then true
    else clpgenet_bin_packing_capa(array1d(bin), array1d(weight),
                                   [capacity | b in lb_array(bin)..ub_array(bin)],
                                   lb_array(bin)) endif;
