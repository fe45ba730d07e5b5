include "clpgenet.mzn";

predicate fzn_table_bool(array[int] of var bool: x, array[int, int] of bool: t) =
    clpgenet_table([bool2int(v) | v in x], [bool2int(v) | v in t], card(index_set_1of2(t)));
