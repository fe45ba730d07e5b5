include "all_different.mzn";
array[1..3] of var 1..3: x;
var bool: b;
constraint b <-> all_different(x);
solve satisfy;
