% Each row of `weight` is one dimension, of which half the total fits.
param weight;
param worth;
param n = len(worth);
var take[1..n] in 0..1;
forall row in weight: sum(row[i] * take[i] for i in 1..n) <= sum(row) div 2;
maximize sum(worth[i] * take[i] for i in 1..n);
