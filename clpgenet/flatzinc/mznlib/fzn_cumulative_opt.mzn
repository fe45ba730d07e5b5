include "clpgenet.mzn";

predicate fzn_cumulative_opt(array[int] of var opt int: s, array[int] of var int: d,
        array[int] of var int: r, var int: b) =
    if length(s) = 0 then true % whatever the capacity
    else clpgenet_cumulative([deopt(t) | t in s], array1d(d),
                             [occurs(s[i]) * r[i] | i in index_set(s)], b) endif;
