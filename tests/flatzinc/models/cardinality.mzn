include "global_cardinality.mzn";
array[1..5] of var 1..3: x;
array[1..2] of var 1..2: c;
constraint global_cardinality(x, [1, 3], c);
solve satisfy;
