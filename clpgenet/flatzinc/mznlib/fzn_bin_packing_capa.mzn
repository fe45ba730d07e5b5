include "clpgenet.mzn";

predicate fzn_bin_packing_capa(array[int] of int: capacity, array[int] of var int: bin,
        array[int] of int: weight) =
    clpgenet_bin_packing_capa(array1d(bin), array1d(weight), array1d(capacity),
        clpgenet_first(index_set(capacity)));
