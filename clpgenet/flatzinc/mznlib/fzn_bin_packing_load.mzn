include "clpgenet.mzn";

predicate fzn_bin_packing_load(array[int] of var int: load, array[int] of var int: bin,
        array[int] of int: weight) =
    clpgenet_bin_packing(array1d(bin), array1d(weight), array1d(load),
        clpgenet_first(index_set(load)));
