import pytest

from deap_vega import InputError
from deap_vega.experiments.journal import JOURNAL, open_journal
from deap_vega.parallel.pool import Pool

TASKS = {"a": 1, "b": 2, "c": 3}
ALL = {"a": {"square": 1}, "b": {"square": 4}, "c": {"square": 9}}


def complete(folder, settings=None):
    """The records, and the tasks that had to be done for them."""
    done = []

    def square(number):
        done.append(number)
        return {"square": number**2}

    with open_journal(folder, settings or {"size": (1, 2)}) as journal:
        journal.complete(square, TASKS, Pool(), lambda *_: None)
    return journal.records, done


def test_a_journal_cut_at_any_byte_loses_only_the_unfinished_tasks(tmp_path):
    assert complete(tmp_path) == (ALL, [1, 2, 3])
    whole = (tmp_path / JOURNAL).read_bytes()
    for size in range(whole.index(b"\n") + 1, len(whole) + 1):
        (tmp_path / JOURNAL).write_bytes(whole[:size])
        assert complete(tmp_path) == (ALL, [1, 2, 3][whole.count(b"\n", 0, size) - 1 :])
        assert (tmp_path / JOURNAL).read_bytes() == whole


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (b'"format":1', b'"format":2', 'version "2" is unknown'),
        (b'"square":4', b'"square":5', "line 3 is damaged"),
        (b'{"task":"a"', b"\xff[", "line 2 is damaged"),
        (b'"settings"', b'"other"', "line 1 is damaged"),
        (b"[1,2]", b"[1,3]", r'other settings \(size: "\[1, 3\]", now "\[1, 2\]"\)'),
    ],
)
def test_what_cannot_be_trusted_is_refused_and_left_alone(tmp_path, old, new, message):
    complete(tmp_path)
    changed = (tmp_path / JOURNAL).read_bytes().replace(old, new)
    (tmp_path / JOURNAL).write_bytes(changed)
    with pytest.raises(InputError, match=f"{JOURNAL}: .*{message}"):
        complete(tmp_path)
    assert (tmp_path / JOURNAL).read_bytes() == changed


def test_a_folder_that_is_taken_is_refused(tmp_path):
    (tmp_path / "runs.csv").write_text("earlier")
    with pytest.raises(InputError, match="holds other files"):
        complete(tmp_path)
    with pytest.raises(InputError, match="not a folder"):
        complete(tmp_path / "runs.csv")
    with open_journal(tmp_path / "busy", {}), pytest.raises(InputError, match="another run"):
        complete(tmp_path / "busy")
