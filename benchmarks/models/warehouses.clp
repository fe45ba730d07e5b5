% Shop s costs cost[s, w] to supply from warehouse w.
param cost;
param shops = len(cost);
param sites = len(cost[1]);
var open[1..sites] in 0..1;
var supplier[1..shops] in 1..sites;
forall s in 1..shops: open[supplier[s]] = 1;
forall w in 1..sites: atmost(8, supplier, [w]);
minimize 150 * sum(open) + sum(cost[s, supplier[s]] for s in 1..shops);
