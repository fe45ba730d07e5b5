% The predicates that fzn-clpgenet takes whole. FlatZinc indexes every array from 1, so any other
% first index, and the shape of a table, travel as arguments.

predicate clpgenet_all_different(array[int] of var int: x);
predicate clpgenet_all_different_reif(array[int] of var int: x, var bool: b);

predicate clpgenet_table(array[int] of var int: x, array[int] of int: cells, int: rows);
predicate clpgenet_table_reif(array[int] of var int: x, array[int] of int: cells, int: rows,
                              var bool: b);

predicate clpgenet_circuit(array[int] of var int: x, int: first);
predicate clpgenet_circuit_reif(array[int] of var int: x, int: first, var bool: b);

predicate clpgenet_among(array[int] of var int: x, set of int: values, var int: n);
predicate clpgenet_count(array[int] of var int: x, var int: value, var int: n);

% A function, so that the count is defined at the root even where its use is reified.
function var int: clpgenet_how_many(array[int] of var int: x, set of int: values) :: promise_total =
    let {
        var 0..length(x): n :: is_defined_var;
        constraint clpgenet_among(array1d(x), values, n) :: defines_var(n);
    } in n;

function var int: clpgenet_how_many_equal(array[int] of var int: x, var int: value)
        :: promise_total =
    let {
        var 0..length(x): n :: is_defined_var;
        constraint clpgenet_count(array1d(x), value, n) :: defines_var(n);
    } in n;
