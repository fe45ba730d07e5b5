% Radio link frequency assignment.
% Link i uses a frequency of bands[band[i]]; the triples (i, j, gap) say how far apart two are.
param bands = [[10, 20, 30, 110, 120, 130], [20, 40, 120, 140]];
param band = [1, 1, 2, 2, 1, 1];
param apart = [(1, 3, 15), (2, 5, 10), (4, 6, 5), (1, 5, 25)];
param exact = [(1, 2, 100), (3, 4, 100), (5, 6, 100)];
var f[1..len(band)] in min(bands)..max(bands);

forall i in 1..len(band): f[i] in bands[band[i]];
forall (i, j, gap) in exact: abs(f[i] - f[j]) = gap;
forall (i, j, gap) in apart: abs(f[i] - f[j]) > gap;
