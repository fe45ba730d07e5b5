% Complete a Latin square; 0 marks a hole.
% Each row and each column holds every number from 1 to N.
param N = 5;
param start = [[1, 0, 0, 4, 0],
               [0, 0, 5, 0, 2],
               [0, 1, 0, 0, 0],
               [2, 0, 0, 5, 0],
               [0, 0, 1, 0, 3]];
var cell[1..N, 1..N] in 1..N;

forall r in 1..N, c in 1..N where start[r, c] > 0: cell[r, c] = start[r, c];
forall i in 1..N: alldifferent(cell[i]) and alldifferent([cell[r, i] for r in 1..N]);
