include "clpgenet.mzn";

predicate fzn_lex_lesseq_bool(array[int] of var bool: x, array[int] of var bool: y) =
    clpgenet_lex_lesseq([bool2int(v) | v in x], [bool2int(v) | v in y]);
