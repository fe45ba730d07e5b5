include "clpgenet.mzn";

predicate fzn_table_int_reif(array[int] of var int: x, array[int, int] of int: t, var bool: b) =
    b <-> (clpgenet_table(array1d(x), array1d(t), card(index_set_1of2(t))));
