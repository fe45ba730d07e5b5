% A ward's roster: contracts are hard, and cover and requests have prices. Shift 0 is a day off.
include "globals.mzn";
int: days;
array[int] of int: minutes;
array[int] of int: least_minutes;
array[int] of int: most_minutes;
array[int] of int: longest_run;
array[int] of int: shortest_run;
array[int] of int: shortest_rest;
array[int] of int: most_weekends;
array[int, int] of int: most;
array[int, int] of int: cannot_follow;
array[int, int] of int: days_off;
array[int, int] of int: wants;
array[int, int] of int: avoids;
array[int, int] of int: cover;
set of int: STAFF = index_set(least_minutes);
set of int: SHIFT = index_set(minutes);
array[int] of int: lasts = array1d(0..card(SHIFT), [0] ++ minutes);
array[int, int] of int: may_follow = array2d(1..(card(SHIFT) + 1)^2 - length(cannot_follow) div 2, 1..2,
    [cell | a, b in 0..card(SHIFT) where not exists(k in index_set_1of2(cannot_follow))(
        cannot_follow[k, 1] = a /\ cannot_follow[k, 2] = b), cell in [a, b]]);

array[STAFF, 1..days] of var 0..card(SHIFT): work;
predicate on(int: n, int: d) = work[n, d] != 0;

constraint forall(k in index_set_1of2(days_off))(work[days_off[k, 1], days_off[k, 2]] = 0);
constraint forall(n in STAFF)(
    forall(d in 1..days - 1)(table([work[n, d], work[n, d + 1]], may_follow))
    /\ forall(s in SHIFT)(count(work[n, ..], s) <= most[n, s])
    /\ sum(d in 1..days)(lasts[work[n, d]]) in least_minutes[n]..most_minutes[n]
    /\ forall(d in 1..days - longest_run[n])(exists(e in d..d + longest_run[n])(not on(n, e)))
    /\ forall(d in 2..days, e in d + 1..min(days, d + shortest_run[n] - 1))(
        on(n, d) /\ not on(n, d - 1) -> on(n, e))
    /\ forall(d in 2..days, e in d + 1..min(days, d + shortest_rest[n] - 1))(
        not on(n, d) /\ on(n, d - 1) -> not on(n, e))
    /\ sum(w in 1..days div 7)(on(n, 7 * w - 1) \/ on(n, 7 * w)) <= most_weekends[n]);

solve minimize sum(k in index_set_1of2(wants))(wants[k, 4] * (work[wants[k, 1], wants[k, 2]] != wants[k, 3]))
    + sum(k in index_set_1of2(avoids))(avoids[k, 4] * (work[avoids[k, 1], avoids[k, 2]] = avoids[k, 3]))
    + sum(k in index_set_1of2(cover))(let { var int: there = count(work[.., cover[k, 1]], cover[k, 2]) } in
        cover[k, 4] * max(0, cover[k, 3] - there) + cover[k, 5] * max(0, there - cover[k, 3]));
