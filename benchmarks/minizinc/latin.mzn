include "alldifferent.mzn";
int: N;
array[1..N, 1..N] of int: start;
array[1..N, 1..N] of var 1..N: cell;

constraint forall(r, c in 1..N where start[r, c] > 0)(cell[r, c] = start[r, c]);
constraint forall(i in 1..N)(alldifferent(row(cell, i)) :: domain);
constraint forall(i in 1..N)(alldifferent(col(cell, i)) :: domain);

solve :: int_search(array1d(cell), dom_w_deg, indomain_random) :: restart_geometric(1.5, 100) satisfy;
