include "table.mzn";
array[0..2] of var -1..2: x;
array[1..2] of var bool: b;
constraint table(array1d(x), [| -1, 0, 2 | 1, 1, 1 | 2, 0, 7 |]) \/ sum(x) = 6;
constraint table(b, [| true, false | false, false |]);
solve satisfy;
