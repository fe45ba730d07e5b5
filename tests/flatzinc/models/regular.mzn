include "regular.mzn";
% No three nights in a row.
array[1..6] of var 1..2: shift;
constraint regular(shift, 3, 2, [| 1, 2 | 1, 3 | 1, 0 |], 1, 1..3);
solve satisfy;
