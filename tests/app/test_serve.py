import socket

from dircomm_core.cli.main import build_parser, main


def test_only_this_machine_can_reach_the_app_by_default():
    assert build_parser().parse_args(["serve"]).address == "127.0.0.1"


def test_an_unreadable_file_is_refused_before_serving(tmp_path, capsys):
    assert main(["serve", str(tmp_path / "missing.csv")]) == 2
    assert "missing.csv" in capsys.readouterr().err


def test_a_port_in_use_is_named(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = str(taken.getsockname()[1])
        assert main(["serve", "--port", port]) == 2
    assert port in capsys.readouterr().err
