% Each item lists the sets that hold it.
param items;
param price;
var buy[1..len(price)] in 0..1;
forall sets in items: sum(buy[s] for s in sets) >= 1;
minimize sum(price[s] * buy[s] for s in 1..len(price));
