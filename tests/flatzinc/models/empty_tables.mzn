include "table.mzn";
array[1..0] of var 1..3: x;
array[1..0] of var bool: b;
var 1..2: y;
array[1..0, 1..0] of int: no_numbers = [||];
array[1..0, 1..0] of bool: no_truths = [||];
constraint table(x, no_numbers) /\ table(b, no_truths) /\ table(x, array2d(1..2, 1..0, no_numbers));
solve satisfy;
