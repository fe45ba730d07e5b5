% Car sequencing: of any window[o] cars in a row, at most capacity[o] need option o.
% needs[c, o] is 1 when class c needs option o.
param demand = [3, 2, 2, 3];
param capacity = [1, 2, 1];
param window = [2, 3, 4];
param needs = [[1, 0, 0], [0, 1, 1], [1, 1, 0], [0, 1, 0]];
param cars = sum(demand);
param classes = 1..len(demand);
var slot[1..cars] in classes;

forall c in classes: exactly(demand[c], slot, [c]);
forall o in 1..len(window), first in 1..cars-window[o]+1:
    atmost(capacity[o],
           [slot[i] for i in first..first+window[o]-1],
           [c for c in classes where needs[c, o] = 1]);
