"""PyVRP on the vans and the tours, with a seed for each of two cores."""

from concurrent.futures import ProcessPoolExecutor
from functools import partial
from importlib import import_module
from itertools import pairwise

import numpy

from benchmarks.field.instances import Parameters, Solution

pyvrp = import_module("pyvrp")  # so that mypy does not need it installed
_SEEDS = (1, 2)


def solve(p: Parameters, seconds: float) -> Solution | None:
    with ProcessPoolExecutor(len(_SEEDS)) as pool:
        return min(pool.map(partial(_run, p, seconds), _SEEDS), key=lambda run: run[0])[1]


def _run(p: Parameters, seconds: float, seed: int) -> tuple[float, Solution | None]:
    vans = p.get("vans", 1)
    stops = range(vans - 1, len(p["distance"]))
    matrix = numpy.array(p["distance"])[vans - 1 :, vans - 1 :]
    hours = [
        {"tw_early": p["opens"][s], "tw_late": p["closes"][s]} if "opens" in p else {}
        for s in stops
    ]
    clients = [
        pyvrp.Client(
            k,
            delivery=[p["demand"][s]] if "demand" in p else [],
            service_duration=p["service"][s] if "service" in p else 0,
            **hours[k],
        )
        for k, s in enumerate(stops)
        if k
    ]
    fleet = pyvrp.VehicleType(vans, capacity=[p["capacity"]] if "capacity" in p else [], **hours[0])
    places = [pyvrp.Location(0, 0) for _ in stops]
    data = pyvrp.ProblemData(places, clients, [pyvrp.Depot(0)], [fleet], [matrix], [matrix])
    result = pyvrp.solve(data, pyvrp.stop.MaxRuntime(seconds), seed=seed, collect_stats=False)
    if not result.is_feasible():
        return result.cost(), None
    routes = [[vans + step.idx for step in own if step.is_client()] for own in result.best.routes()]
    routes += [[]] * (vans - len(routes))
    order = [stop for van, route in enumerate(routes) for stop in (van, *route)]
    return result.cost(), {"next": [b + 1 for _, b in sorted(pairwise([*order, 0]))]}
