include "clpgenet.mzn";

predicate fzn_bin_packing_capa(array[int] of int: c, array[int] of var int: bin,
        array[int] of int: w) =
    clpgenet_bin_packing_capa(array1d(bin), array1d(w), array1d(c), clpgenet_first(index_set(c)));
