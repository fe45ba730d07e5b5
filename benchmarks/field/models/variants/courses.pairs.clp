% courses.clp with its clashes stated in pairs and counts, and no `alldifferent` or `nvalue`.
param days; param per_day; param seats;
param course; param students; param least_days;
param curricula; param teachers; param unavailable;
param lectures = len(course);
param courses = len(students);
param rooms = len(seats);
param periods = days * per_day;
param of = [[l for l in 1..lectures where course[l] = c] for c in 1..courses];

var room[1..lectures] in 1..rooms;
var period[1..lectures] in 0..periods-1;
let busy[q in 1..len(curricula), p in 0..periods-1] = count([period[l] for c in curricula[q], l in of[c]], p) > 0;
let alone(q, p) = busy[q, p] and (p mod per_day = 0 or not busy[q, p - 1])
                             and (p mod per_day = per_day - 1 or not busy[q, p + 1]);
let days_used(c) = sum(exists l in of[c]: period[l] div per_day = d for d in 0..days-1);
let slot[l in 1..lectures] = room[l] * periods + period[l];

forall s in periods..(rooms + 1) * periods - 1: count(slot, s) <= 1;
forall group in curricula ++ teachers, b in group, c in group, k in of[b], l in of[c] where k < l: period[k] != period[l];
forall (c, p) in unavailable, l in of[c]: period[l] != p;

minimize sum(max(0, students[course[l]] - seats[room[l]]) for l in 1..lectures)
       + 5 * sum(max(0, least_days[c] - days_used(c)) for c in 1..courses)
       + 2 * sum(alone(q, p) for q in 1..len(curricula), p in 0..periods-1)
       + sum(count([room[l] for l in of[c]], r) > 0 for c in 1..courses, r in 1..rooms) - courses;
show period, room;
