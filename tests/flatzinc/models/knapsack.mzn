array[1..6] of int: weight = [3, 4, 5, 2, 7, 1];
array[1..6] of var bool: taken;
var int: objective :: add_to_output = sum(i in 1..6)([4, 5, 7, 1, 9, 2][i] * taken[i]);
constraint sum(i in 1..6)(weight[i] * taken[i]) <= 12;
solve maximize objective;
