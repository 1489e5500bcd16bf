import threading

import pytest

from dircomm_core.method import precompiling


@pytest.mark.parametrize("script", ["print(flush=True)", "raise SystemExit(1)"])
def test_waiting_ends_with_the_second_process_even_if_it_fails(monkeypatch, script):
    stages = {"harvesting": threading.Event(), "refining": threading.Event()}
    monkeypatch.setattr(precompiling, "_pending", stages)
    monkeypatch.setattr(precompiling, "_SCRIPT", script)
    stopped = threading.Event()
    stopped.set()
    precompiling.wait_for("harvesting", stopped)
    assert precompiling.running()
    threading.Thread(target=precompiling._follow, args=(precompiling._launch(),)).start()
    precompiling.wait_for("refining", threading.Event())
    assert not precompiling.running()


def test_the_script_runs_and_signals_each_stage(capsys):
    exec(precompiling._SCRIPT, {})
    assert capsys.readouterr().out == "\n\n"
