from clpgenet.structure.tabulation import Numbers

FAR: int

def match_row(
    costs: Numbers, row: int, prices: Numbers, owners: Numbers, scratch: Numbers
) -> int: ...
def span(
    costs: Numbers, reverse: Numbers, leaving: Numbers, entering: Numbers, edges: Numbers
) -> None: ...
def cheapest_path(
    layers: Numbers, arcs: Numbers, prices: Numbers, least: Numbers, taken: Numbers
) -> bool: ...
