include "global_cardinality_low_up.mzn";
array[1..4] of var 1..3: x;
constraint global_cardinality_low_up(x, [1, 2], [1, 0], [2, 1]);
solve satisfy;
