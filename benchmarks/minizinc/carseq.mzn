array[int] of int: demand;
array[int] of int: capacity;
array[int] of int: window;
array[int, int] of int: needs;
int: cars = sum(demand);
array[1..cars] of var index_set(demand): slot;

constraint forall(c in index_set(demand))(sum(i in 1..cars)(slot[i] = c) = demand[c]);
constraint forall(o in index_set(window), first in 1..cars - window[o] + 1)(
    sum(i in first..first + window[o] - 1)(col(needs, o)[slot[i]]) <= capacity[o]);

solve :: int_search(slot, dom_w_deg, indomain_random) :: restart_geometric(1.5, 100) satisfy;
