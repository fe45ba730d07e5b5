array[1..4] of var 1..3: hole;
constraint forall(i, j in 1..4 where i < j)(hole[i] != hole[j]);
solve satisfy;
