import pytest

from deap_vega import read
from deap_vega.cli.app import main
from deap_vega.experiments.generator import generate


@pytest.mark.parametrize("name", ["p.json", "p.xlsx"])
def test_the_file_holds_the_project_that_the_flags_ask_for(tmp_path, name):
    flags = ["--modes", "2", "--seed", "7", "--density", "2.5", "--max-duration", "40"]
    assert main(["generate", "12", str(tmp_path / name), *flags]) == 0
    expected = generate(12, modes=2, seed=7, density=2.5, max_duration=40)
    written = read(tmp_path / name)
    assert (written.activities, written.resources) == (expected.activities, expected.resources)


def test_a_file_is_replaced_only_by_force(tmp_path, capsys):
    target = tmp_path / "p.json"
    target.write_text("mine")
    assert main(["generate", "5", str(target)]) == 2
    assert "exists already" in capsys.readouterr().err
    assert target.read_text() == "mine"
    assert main(["generate", "5", str(target), "--force"]) == 0
    assert len(read(target).activities) == 5
