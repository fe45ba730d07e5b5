include "clpgenet.mzn";

predicate fzn_lex_less_int(array[int] of var int: x, array[int] of var int: y) =
    clpgenet_lex_less(array1d(x), array1d(y));
