% Shows its data, which has each shape that a table can have.
enum Town;
enum Shift = {early, late};
param demand[Town];
param km[Town, Town];
param staff[name: Town]: {rate, opens, shifts: [Shift], spare = 1};
param orders: {town: Town, day: 1..7};
let needs = demand;
let far = km;
let rates[t in Town] = [staff[t].rate, staff[t].opens, len(staff[t].shifts), staff[t].spare];
let days = [town * 10 + day for (town, day) in orders];
show needs, far, rates, days;
