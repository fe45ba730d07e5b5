include "all_different.mzn";
include "among.mzn";
array[1..0] of var 1..3: x;
var 0..2: n;
constraint all_different(x) /\ among(n, x, {1}) /\ sum(x) = 0;
solve satisfy;
