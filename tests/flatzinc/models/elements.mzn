array[0..1, 2..4] of var 0..1: m;
var -1..2: i;
var 2..4: j;
constraint sum(m) = 2 /\ (m[i, j] = 1 \/ i = 2);
solve satisfy;
