% Sudoku; 0 marks a hole.
param clues = [[0, 6, 0, 4, 0, 0, 0, 0, 7],
               [0, 0, 9, 0, 3, 0, 0, 0, 2],
               [0, 0, 7, 0, 0, 0, 6, 0, 5],
               [2, 0, 0, 0, 9, 4, 0, 0, 0],
               [0, 9, 0, 1, 0, 0, 0, 0, 0],
               [1, 0, 4, 3, 0, 0, 0, 0, 0],
               [0, 2, 0, 0, 0, 9, 8, 0, 0],
               [0, 0, 0, 0, 6, 0, 0, 0, 0],
               [0, 0, 3, 0, 0, 1, 7, 9, 0]];
var cell[1..9, 1..9] in 1..9;

forall r in 1..9, c in 1..9 where clues[r, c] > 0: cell[r, c] = clues[r, c];
forall i in 1..9: alldifferent(cell[i]) and alldifferent(cell[r, i] for r in 1..9);
forall top in [1, 4, 7], left in [1, 4, 7]:
    alldifferent(cell[r, c] for r in top..top+2, c in left..left+2);
