include "alternative.mzn";
var opt 0..2: start;
var 0..3: duration;
array[1..2] of var opt 1..3: starts;
var 0..2: first;
constraint alternative(start, duration, starts, [first, 3]);
