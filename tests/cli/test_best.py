import os
import pty
import select
import signal
import subprocess

import pytest

STAR = "hub a\nhub b\nhub c\n"
BEST = ["--method=best", "--effort=0.05", "--csv"]


def test_costs_change_the_answer_and_add_a_column(cli):
    graph = cli.file("g.txt", STAR)
    costs = cli.file("costs.csv", "node,cost\nhub,9\na,1\nb,1.5\nc,2\n")
    lines = cli("dismantle", graph, *BEST, "--stop=2", "--cost", costs).stdout.splitlines()
    assert lines[0].endswith(",cost")
    assert {line.split(",")[1] for line in lines[1:]} == {"a", "b"}
    assert lines[-1].endswith(",2.5")
    assert cli.json("dismantle", graph, *BEST[:2], "--stop=2", "--cost=degree")["total_cost"] == 2


def test_protected_nodes_stay_or_the_stop_is_unreachable(cli):
    graph = cli.file("g.txt", STAR)
    assert "hub" not in cli("dismantle", graph, *BEST, "--protect", cli.file("p", "hub\n")).stdout
    assert "unreachable" in cli.error(
        "dismantle", graph, *BEST, "--protect", cli.file("p", "hub\na\n")
    )


@pytest.mark.parametrize(
    ("costs", "message"),
    [
        ("hub 1\na 1\n", "no cost for 2 nodes"),
        ("hub 1\na -1\n", "c:2: expected a cost"),
        ("hub 1\nx 1\n", 'c:2: "x" is not'),
        ("hub 1\nhub 2\n", "twice"),
    ],
)
def test_bad_costs_are_refused(cli, costs, message):
    assert message in cli.error(
        "dismantle", cli.file("g.txt", STAR), *BEST, "--cost", cli.file("c", costs)
    )


@pytest.mark.parametrize(
    "flag", ["--cost=degree", "--protect=p", "--objective=area", "--time-limit=1"]
)
def test_other_methods_say_what_they_cannot_honour(cli, flag):
    assert "cannot honour" in cli.error("dismantle", "g.txt", "--method=bpd", flag, status=2)


def test_ctrl_c_writes_the_best_so_far(cli):
    graph = cli.er(3000)
    terminal, its_end = pty.openpty()
    with subprocess.Popen(
        [cli.path, "dismantle", graph, "--method=best", "--effort=1e4", "--out=out"],
        cwd=cli.folder,
        stdout=subprocess.DEVNULL,
        stderr=its_end,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        os.close(its_end)
        shown = select.select([terminal], [], [], 30)[0] and os.read(terminal, 200)
        process.send_signal(signal.SIGINT)
        assert b"searching" in shown
        assert process.wait(timeout=60) == 0
    os.close(terminal)
    assert '"interrupted": true' in (cli.folder / "out/summary.json").read_text()
    assert "The search was interrupted" in (cli.folder / "out/report.html").read_text()
    assert cli.json("evaluate", graph, "out/order.csv")["reached_stop"]
