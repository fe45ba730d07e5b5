include "clpgenet.mzn";

predicate fzn_cumulative_opt(array[int] of var opt int: start, array[int] of var int: duration,
        array[int] of var int: resource, var int: capacity) =
    if length(start) = 0 then true % whatever the capacity
    else clpgenet_cumulative([deopt(t) | t in start], array1d(duration),
                             [occurs(start[i]) * resource[i] | i in index_set(start)],
                             capacity) endif;
