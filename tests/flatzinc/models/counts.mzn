include "count_eq.mzn";
include "count_leq.mzn";
array[1..4] of var 1..3: x;
var 1..3: y;
var 0..2: n;
constraint count_eq(x, y, n) /\ count_leq(x, 2, 1);
solve satisfy;
