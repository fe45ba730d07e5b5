import pickle
from copy import copy

from clpgenet.model.arithmetic import absolute
from clpgenet.model.evaluation import Evaluation
from clpgenet.model.traversal import fold, plainly_has_two_variables, scope, shape
from tests.support.harness import model_of

TEXT = """var x, y in 1..3; var z[1..3] in 0..5;
    2 * x + y > z[1]; x * y = z[x] or abs(x - 2) < min(z); count(z, 2) + max(z) > 1;
    x + x != 4; x * x > x; cumulative(z, [1, 2, 3], [1, 1, 1], 2); table([x, y], [[1, 2]]);"""


def test_nodes_can_be_copied_and_pickled():
    model = model_of(TEXT)
    variables, goals = pickle.loads(pickle.dumps((model.variables, model.goals)))
    assert [x.domain for x in variables] == [x.domain for x in model.variables]
    for goal, twin in zip(model.goals, goals, strict=True):
        assert shape(goal, model.variables) == shape(twin, variables)
        assert Evaluation([1, 2, 0, 2, 4]).value(goal) == Evaluation([1, 2, 0, 2, 4]).value(twin)
        nodes = {}
        fold(goal, lambda node, _: copy(node), nodes)
        for node, other in nodes.items():
            for name in ("operands", "parameters", "low", "high"):
                assert getattr(other, name) == getattr(node, name)


def test_a_glance_never_sees_two_variables_where_there_is_one():
    seen = [goal for goal in model_of(TEXT).goals if plainly_has_two_variables(goal)]
    assert seen
    assert all(len(scope(goal)) > 1 for goal in seen)


def test_a_deep_model_is_freed():
    """The nodes are outside the cycle collector, so their tuples must keep the C stack short."""
    (node,) = model_of("var x in 0..1;").variables
    for _ in range(300_000):
        node = absolute(node)
    del node
