include "clpgenet.mzn";

predicate fzn_table_int(array[int] of var int: xs, array[int, int] of int: tuples) =
    clpgenet_table(array1d(xs), array1d(tuples), card(index_set_1of2(tuples)));
