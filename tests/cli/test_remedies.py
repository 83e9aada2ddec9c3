"""An error about an option shows a command, and that command works."""

import os
import subprocess

import pytest

PATH = "a b\nb c\nc d\nd e's\n"


@pytest.mark.parametrize(
    ("words", "status", "shown"),
    [
        ("dismantle --objective=area", 2, "--method best --objective area"),
        ("dismantle --objective=pairs", 2, "--method best --objective pairs --budget 1%"),
        ("dismantle --method=best --objective=are", 2, "--objective area"),
        ("dismantle --method=hd --cost=degree --adaptive", 2, "--method best --cost degree"),
        ("dismantle --cost=degree --transmission=0.3", 2, "--method best --cost degree"),
        ("dismantle --cost=degrees --backend=reference", 2, "--backend cpu --cost degree"),
        ("dismantle --method=best --cost=1", 1, "--cost degree"),
        ("dismantle --protect=keep", 2, "--method best --protect keep"),
        ("dismantle --method=best --protect=keep --stop=0", 2, "--stop 1"),
        ("dismantle --method=best --protect=joined", 1, "--stop 2"),
        ("dismantle --method=best --protect=a,e's", 1, "--protect <(printf"),
        ("seed --protect=a,c", 1, "--protect <(printf '%s\\n' a c)"),
    ],
)
def test_the_command_that_an_error_shows_works(cli, words, status, shown):
    cli.file("keep", "c\n")
    cli.file("joined", "b\nc\n")
    command, *flags = words.split()
    error = cli.error(command, cli.file("my graph", PATH), *flags, status=status)
    example = error.split(" Try: ")[1]
    assert example.startswith(f"optiperc {command} 'my graph' ")
    assert shown in example
    environment = {**os.environ, "PATH": f"{cli.path.parent}:{os.environ['PATH']}"}
    done = subprocess.run(
        ["bash", "-c", example], cwd=cli.folder, env=environment, capture_output=True, check=False
    )
    assert done.returncode == 0, done.stderr


def test_degree_is_another_name_for_hd(cli):
    graph = cli.er(200)
    assert cli.json("dismantle", graph, "--method=degree")["method"] == "hd"
    for command in (["dismantle", "--csv"], ["scores"]):
        orders = {cli(*command, graph, f"--method={name}").stdout for name in ("hd", "degree")}
        assert len(orders) == 1
