include "cumulative.mzn";
array[1..5] of int: span = [3, 2, 2, 4, 1];
array[1..5] of var 0..10: start;
var 0..14: objective;
constraint cumulative(start, span, [2, 1, 2, 1, 3], 3);
constraint objective = max([start[i] + span[i] | i in 1..5]);
solve minimize objective;
