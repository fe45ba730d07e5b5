include "among.mzn";
array[1..4] of var 1..4: x;
var 2..3: n;
constraint among(n, x, {1, 4}) /\ (among(1, x, {2}) -> x[1] = 4);
solve satisfy;
