import pytest
import tqdm

from dircomm_core.cli.main import main


@pytest.mark.parametrize("terminal", [True, False])
def test_slow_reading_shows_a_bar_only_on_a_terminal(terminal, tmp_path, monkeypatch, capsys):
    usual = tqdm.tqdm
    monkeypatch.setattr(tqdm, "tqdm", lambda **options: usual(**options | {"delay": 0}))
    monkeypatch.setattr("sys.stderr.isatty", lambda: terminal)
    (tmp_path / "edges.csv").write_text("a,b\nb,c\n")
    assert main(["info", str(tmp_path / "edges.csv")]) == 0
    assert ("reading      0%|" in capsys.readouterr().err) == terminal
