import json
from pathlib import Path

from deap_vega.cli.app import main
from deap_vega.experiments.study import design

RECORDED = Path(__file__).parents[2] / "runs" / "paper"


def untimed(journal):
    entries = map(json.loads, journal.read_text().splitlines()[1:])
    records = {entry["task"]: entry["record"] for entry in entries}
    for record in records.values():
        for step in record.get("steps", ()):
            del step[2]
    return records


def test_the_study_resumes_to_the_same_result_on_other_workers(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(design, "QUICK", design.Design((8,), 1, 3, 1, 1, 2))
    command, journal = ["reproduce", "--quick", f"--out={tmp_path}"], tmp_path / "journal.jsonl"
    assert main([*command, "--workers=1"]) == 0
    assert "VEGA against GA: gap at equal evaluations" in capsys.readouterr().out
    saved = {path.name for path in tmp_path.glob("[!.]*")} - {journal.name}
    assert saved == {path.name for path in RECORDED.iterdir()}

    whole, text = untimed(journal), journal.read_text()
    journal.write_text(text[: text.index("vega")])
    assert main([*command, "--workers=2"]) == 0
    assert untimed(journal) == whole

    assert main(["reproduce", f"--out={tmp_path}"]) == 2
    assert "other settings (sizes" in capsys.readouterr().err
