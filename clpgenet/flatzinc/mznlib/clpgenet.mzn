% The predicates that fzn-clpgenet takes whole. FlatZinc indexes every array from 1, so any other
% first index, and the shape of a table, travel as arguments.

predicate clpgenet_all_different(array[int] of var int: x);
predicate clpgenet_all_different_reif(array[int] of var int: x, var bool: b);
predicate clpgenet_all_different_imp(array[int] of var int: x, var bool: b);

predicate clpgenet_table(array[int] of var int: x, array[int] of int: cells, int: rows);
predicate clpgenet_table_reif(array[int] of var int: x, array[int] of int: cells, int: rows,
        var bool: b);
predicate clpgenet_table_imp(array[int] of var int: x, array[int] of int: cells, int: rows,
        var bool: b);

predicate clpgenet_circuit(array[int] of var int: x, int: first);
predicate clpgenet_circuit_reif(array[int] of var int: x, int: first, var bool: b);
predicate clpgenet_circuit_imp(array[int] of var int: x, int: first, var bool: b);

predicate clpgenet_subcircuit(array[int] of var int: x, int: first);
predicate clpgenet_subcircuit_reif(array[int] of var int: x, int: first, var bool: b);
predicate clpgenet_subcircuit_imp(array[int] of var int: x, int: first, var bool: b);

predicate clpgenet_cumulative(array[int] of var int: starts, array[int] of var int: durations,
        array[int] of var int: uses, var int: capacity);
predicate clpgenet_cumulative_reif(array[int] of var int: starts, array[int] of var int: durations,
        array[int] of var int: uses, var int: capacity, var bool: b);
predicate clpgenet_cumulative_imp(array[int] of var int: starts, array[int] of var int: durations,
        array[int] of var int: uses, var int: capacity, var bool: b);

predicate clpgenet_diffn(array[int] of var int: x, array[int] of var int: y,
        array[int] of var int: dx, array[int] of var int: dy);
predicate clpgenet_diffn_reif(array[int] of var int: x, array[int] of var int: y,
        array[int] of var int: dx, array[int] of var int: dy, var bool: b);
predicate clpgenet_diffn_imp(array[int] of var int: x, array[int] of var int: y,
        array[int] of var int: dx, array[int] of var int: dy, var bool: b);

predicate clpgenet_bin_packing(array[int] of var int: bins, array[int] of int: sizes,
        array[int] of var int: loads, int: first);
predicate clpgenet_bin_packing_reif(array[int] of var int: bins, array[int] of int: sizes,
        array[int] of var int: loads, int: first, var bool: b);
predicate clpgenet_bin_packing_imp(array[int] of var int: bins, array[int] of int: sizes,
        array[int] of var int: loads, int: first, var bool: b);

predicate clpgenet_bin_packing_capa(array[int] of var int: bins, array[int] of int: sizes,
        array[int] of int: capacities, int: first);
predicate clpgenet_bin_packing_capa_reif(array[int] of var int: bins, array[int] of int: sizes,
        array[int] of int: capacities, int: first, var bool: b);
predicate clpgenet_bin_packing_capa_imp(array[int] of var int: bins, array[int] of int: sizes,
        array[int] of int: capacities, int: first, var bool: b);

predicate clpgenet_regular(array[int] of var int: x, set of int: symbols, array[int] of int: cells,
        int: start, set of int: finals);
predicate clpgenet_regular_reif(array[int] of var int: x, set of int: symbols,
        array[int] of int: cells, int: start, set of int: finals, var bool: b);
predicate clpgenet_regular_imp(array[int] of var int: x, set of int: symbols,
        array[int] of int: cells, int: start, set of int: finals, var bool: b);

predicate clpgenet_inverse(array[int] of var int: x, array[int] of var int: y, int: first_x,
        int: first_y);
predicate clpgenet_inverse_reif(array[int] of var int: x, array[int] of var int: y, int: first_x,
        int: first_y, var bool: b);
predicate clpgenet_inverse_imp(array[int] of var int: x, array[int] of var int: y, int: first_x,
        int: first_y, var bool: b);

predicate clpgenet_lex_less(array[int] of var int: x, array[int] of var int: y);
predicate clpgenet_lex_less_reif(array[int] of var int: x, array[int] of var int: y, var bool: b);
predicate clpgenet_lex_less_imp(array[int] of var int: x, array[int] of var int: y, var bool: b);

predicate clpgenet_lex_lesseq(array[int] of var int: x, array[int] of var int: y);
predicate clpgenet_lex_lesseq_reif(array[int] of var int: x, array[int] of var int: y, var bool: b);
predicate clpgenet_lex_lesseq_imp(array[int] of var int: x, array[int] of var int: y, var bool: b);

predicate clpgenet_among(array[int] of var int: x, set of int: values, var int: n);
predicate clpgenet_count(array[int] of var int: x, var int: value, var int: n);
predicate clpgenet_nvalue(array[int] of var int: x, var int: n);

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

function var int: clpgenet_how_many_different(array[int] of var int: x) :: promise_total =
    let {
        var min(1, length(x))..length(x): n :: is_defined_var;
        constraint clpgenet_nvalue(array1d(x), n) :: defines_var(n);
    } in n;

function int: clpgenet_first(set of int: indices) =
    if card(indices) = 0 then 1 else min(indices) endif;

test clpgenet_may_be_below(var int: x, int: least) =
    if has_bounds(x) then lb(x) < least else true endif;

% MiniZinc allows a negative size and, if strict, keeps a rectangle of no area out of the others.
% Only the pairs that such a rectangle may be in are written out.
predicate clpgenet_rectangles(array[int] of var int: x, array[int] of var int: y,
        array[int] of var int: dx, array[int] of var int: dy, bool: strict) =
    let {
        set of int: all = index_set(x);
        set of int: negative =
            {i | i in all where clpgenet_may_be_below(dx[i], 0) \/ clpgenet_may_be_below(dy[i], 0)};
        set of int: thin =
            {i | i in all where clpgenet_may_be_below(dx[i], 1) \/ clpgenet_may_be_below(dy[i], 1)};
        set of int: paired = if strict then thin else negative endif;
        set of int: whole = all diff negative;
    } in
    clpgenet_diffn([x[i] | i in whole], [y[i] | i in whole],
                   [dx[i] | i in whole], [dy[i] | i in whole]) /\
    forall(i in paired, j in all where i < j \/ not (j in paired))(
        x[i] + dx[i] <= x[j] \/ x[j] + dx[j] <= x[i] \/
        y[i] + dy[i] <= y[j] \/ y[j] + dy[j] <= y[i] \/
        if strict then false else exists(k in [i, j])(dx[k] = 0 \/ dy[k] = 0) endif);
