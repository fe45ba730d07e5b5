"""What a search tells whoever is watching."""

from clpgenet.model.expressions import Formula
from clpgenet.search.protocol import Verdict


class Observer:
    """Does nothing. `depth` is how many choices the branch has made."""

    def posted(self, constraint: Formula, depth: int) -> None:
        pass

    def chose(self, disjunction: Formula, alternative: int, depth: int) -> None:
        pass

    def judged(self, verdict: Verdict, depth: int) -> None:
        pass

    def backtracked(self, disjunction: Formula, depth: int) -> None:
        pass

    def working(self) -> None:
        """Called every few milliseconds during a long check."""
