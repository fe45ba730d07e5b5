import pytest

import clpgenet
from tests.support.harness import PROGRAMS

SQUARE = "DIMENSION : 4\nEDGE_DATA_SECTION\n1 2\n2 3\n3 4\n4 1\n1 3\n2 4\n-1\n"
FIXED = SQUARE + "FIXED_EDGES :\n1 3\n2 4\n-1\nEOF\n"
DISPLAY = "DISPLAY_DATA_SECTION\n1 0 0\n2 1.5 1\n3 2 2\n"
MATRIX = [[0, 1, 2], [1, 0, 3], [2, 3, 0]]


@pytest.fixture
def read(tmp_path):
    def read(name, text, parameter):
        (tmp_path / name).write_text(text)
        program = f"param {parameter}; let v = {parameter}; show v;"
        return clpgenet.solve(program, data=tmp_path / name).solutions[0]["v"]

    return read


def test_fixed_edges_are_given_or_warned_of(read):
    assert read("g.hcp", FIXED, "fixed_edges") == [[1, 3], [2, 4]]
    with pytest.warns(UserWarning, match="no parameter `fixed_edges`"):
        assert len(read("g.hcp", FIXED, "edges")) == 6


@pytest.mark.filterwarnings("error")
def test_the_cycle_program_takes_fixed_edges(tmp_path):
    (tmp_path / "g.hcp").write_text(FIXED)
    program = PROGRAMS / "hamiltonian_cycle.clp"
    result = clpgenet.solve_file(program, data=tmp_path / "g.hcp", all_solutions=True)
    assert len(result.solutions) == 4  # two of the three cycles, each way round


@pytest.mark.filterwarnings("error")
def test_display_data_is_passed_over(read):
    assert read("g.hcp", SQUARE + DISPLAY + "EOF", "nodes") == 4


@pytest.mark.parametrize(
    ("form", "numbers"),
    [
        ("FULL_MATRIX", "0 1 2\n1 0 3 2 3 0"),
        ("UPPER_ROW", "1 2\n3"),
        ("LOWER_ROW", "1 2 3"),
        ("UPPER_DIAG_ROW", "0 1 2 0 3 0"),
        ("LOWER_DIAG_ROW", "0 1 0 2 3 0"),
        ("UPPER_COL", "1 2 3"),
        ("LOWER_DIAG_COL", "0 1 2 0 3 0"),
        ("UPPER_DIAG_COL", "0 1 0 2 3 0"),
    ],
)
def test_explicit_matrices(form, numbers, read):
    head = f"DIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {form}\n"
    assert (
        read("t.tsp", f"{head}EDGE_WEIGHT_SECTION\n{numbers}\n{DISPLAY}EOF", "distance") == MATRIX
    )


@pytest.mark.parametrize(
    ("kind", "one", "other", "expected"),
    [
        ("EUC_2D", "0 0", "1.5e0 2", 3),  # 2.5 goes up
        ("EUC_2D", "0 0", "1 1", 1),
        ("CEIL_2D", "0 0", "1 1", 2),
        ("EUC_3D", "0 0 0", "2 3 6", 7),
        ("MAN_2D", "0 0", "1.2 -2.3", 4),
        ("MAX_2D", "0 0", "1.2 -2.3", 2),
        ("ATT", "6734 1453", "2233 10", 1495),
        ("GEO", "16.47 96.10", "16.47 94.44", 153),
    ],
)
def test_coordinates_are_rounded_as_tsplib_does(kind, one, other, expected, read):
    text = f"DIMENSION: 2\nEDGE_WEIGHT_TYPE : {kind}\nNODE_COORD_SECTION\n1 {one}\n2 {other}\nEOF"
    assert read("t.tsp", text, "distance") == [[0, expected], [expected, 0]]


@pytest.mark.parametrize(
    "body",
    [
        "EDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0",
        "EDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n1 1 1",
        "EDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 1 x",
        "EDGE_WEIGHT_TYPE: XRAY1\nNODE_COORD_SECTION\n1 0 0\n2 1 1",
        "EDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n0 1 1",
    ],
)
def test_a_faulty_tour_file_is_located(body, read):
    with pytest.raises(clpgenet.ClpError) as caught:
        read("t.tsp", f"DIMENSION: 2\n{body}\nEOF", "distance")
    assert caught.value.file.endswith("t.tsp")
