array[1..3] of var -2..2: x;
constraint max(x) - min(x) = 3 /\ abs(x[1]) * x[2] >= 0;
solve satisfy;
