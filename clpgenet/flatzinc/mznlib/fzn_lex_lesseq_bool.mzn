include "clpgenet.mzn";

predicate fzn_lex_lesseq_bool(array[int] of var bool: xs, array[int] of var bool: ys) =
    clpgenet_lex_lesseq([bool2int(v) | v in xs], [bool2int(v) | v in ys]);
