"""Bounds on the engine's variables, and a search for a point among them."""

_MOST_SPLITS = 20_000


def negation(literal):
    return literal[0] ^ 1, 1 - literal[1]


class Box:
    """Some literals, over the lower bounds that `background` gives for each side.

    `meanings` gives the literals `x = v` that are on a side.
    """

    def __init__(self, background, literals=(), meanings=lambda side: ()):
        self.background, self.meanings, self.lows = background, meanings, {}
        for literal in literals:
            self.add(literal)

    def __repr__(self):
        return repr({side: (self[side], -self[side + 1]) for side in self.variables()})

    def __getitem__(self, side):
        if (low := self.lows.get(side)) is None:
            low = self.lows[side] = self.background(side)
        return low

    def add(self, literal):
        self.lows[literal[0]] = max(self[literal[0]], literal[1])

    def narrowed(self, *literals):
        return Box(self.background, [*self.lows.items(), *literals], self.meanings)

    def variables(self):
        """The first sides of those that have been bounded or read."""
        return list(dict.fromkeys(side & ~1 for side in self.lows))

    def is_empty(self):
        return any(self[side] + self[side + 1] > 0 for side in self.variables())

    def holds(self, literal):
        return self[literal[0]] >= literal[1]

    def fails(self, literal):
        return -self[literal[0] ^ 1] < literal[1]

    def low(self, view):
        return view[1] + self[view[0]]

    def high(self, view):
        return view[1] - self[view[0] ^ 1]

    def bounds(self, view):
        return self.low(view), self.high(view)

    def decode(self):
        """Fix each variable whose literal `x = v` has been given."""
        for own in list(self.lows):
            for literal, side, value, _ in self.meanings(own):
                if self.holds(literal):
                    self.add((side, value))
                    self.add((side + 1, -value))


def counterexample(box, is_broken):
    """A part of the box in which the constraint is not broken, or None.

    The box is halved until each part is settled. Should that take too long, the part in hand is
    returned, so what cannot be shown is refused.
    """
    waiting = [box]
    for _ in range(_MOST_SPLITS):
        box = waiting.pop()
        if not (box.is_empty() or is_broken(box)):
            unfixed = [side for side in box.variables() if box[side] + box[side + 1] < 0]
            if not unfixed:
                return box
            side = max(unfixed, key=lambda side: box[side] + box[side + 1])
            middle = (box[side] - box[side + 1]) // 2
            waiting += [box.narrowed((side, middle + 1)), box.narrowed((side + 1, -middle))]
        if not waiting:
            return None
    return waiting[-1]
