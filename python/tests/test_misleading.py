"""Inputs that could be misread in silence, and a session's folder."""

import pickle
from pathlib import Path

import networkx
import pandas
import pytest
import scipy.sparse

import linkages as lk


@pytest.fixture
def job(tmp_path, monkeypatch):
    (tmp_path / "job").mkdir()
    (tmp_path / "job/a.txt").write_text("2 0 0")
    (tmp_path / "job/m.lk").write_text('set S; print det2(lattice[S] from "a.txt")')
    (tmp_path / "secret").mkdir()
    monkeypatch.chdir(tmp_path)
    return tmp_path / "job"


def test_a_program_in_the_folder_finds_the_data_beside_it(job):
    assert lk.Session(files="job").run(Path("job/m.lk"))[0].value == 4


def test_the_folder_stays_when_the_process_moves(job, monkeypatch):
    session = lk.Session(files="job")
    monkeypatch.chdir(job.parent / "secret")
    assert session.run('set S; det2(lattice[S] from "a.txt")')[0].value == 4


@pytest.mark.parametrize("path", ["../{}", "../{}/x", "../{}/../job/a.txt"])
def test_a_path_outside_tells_nothing_of_what_is_there(job, refused, path):
    for name in ("secret", "absent"):
        with refused("io", "outside the folder"):
            lk.Session(files=job).run(f'set S; rows[S] from "{path.format(name)}"')
    with refused("io", "no such file"):
        lk.Session(files=job).run('set S; rows[S] from "absent"')


def test_edges_need_an_order_and_lose_no_weight_in_silence(refused):
    E = lk.IndexSet("E", 2)
    path = lk.coboundary([E], [(0, 1), (1, 2)])
    with refused("type_mismatch", "found a dict"):
        lk.coboundary([E], {"ab": ["c"], "bc": ["a"]})
    with pytest.warns(lk.ProgramWarning, match="no order"):
        lk.coboundary([E], {(0, 1), (1, 2)})
    graph = networkx.DiGraph([(0, 1, {"weight": 3}), (1, 2)])
    with pytest.warns(lk.ProgramWarning, match="weight"):
        assert lk.coboundary([E], graph) == path


@pytest.mark.filterwarnings("error")
def test_a_frame_warns_unless_its_labels_are_the_columns():
    Q = lk.IndexSet("Q", ["x", "y"])
    for columns in (None, ["x", "y"], ["Q.x", "Q.y"]):
        assert lk.rows([Q], pandas.DataFrame([[1, 2]], columns=columns)).tolist() == [[1, 2]]
    for labels in ({"columns": ["y", "x"]}, {"index": ["first"]}):
        with pytest.warns(lk.ProgramWarning, match="by position"):
            lk.rows([Q], pandas.DataFrame([[1, 2]], **labels))


def test_true_twice_is_one(S):
    matrix = scipy.sparse.coo_array(([True, True], ([0, 0], [1, 1])), shape=(1, 3))
    assert lk.rows([S], matrix).tolist() == [[0, 1, 0]]


def test_outcomes_pickle():
    text = "set S = 1; print integers[S]; print [1/2]; assert full[S] ⊆ integers[S]"
    for outcome in lk.Session().run(text, check=False):
        copy = pickle.loads(pickle.dumps(outcome))
        assert type(copy) is lk.Outcome and vars(copy) == vars(outcome)
        assert str(copy) == str(outcome)
