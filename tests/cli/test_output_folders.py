import fcntl
import json
import shutil
import subprocess

import pytest

PATH = "a b\nb c\n"
ER = {"generator": "er", "nodes": 300, "mean_degree": 3, "realizations": 6}
FIRST_LOCK = 2**30


def config(cli, name="config.json", **changes):
    return cli.file(name, json.dumps({"networks": ER, "backend": "cpu"} | changes))


def kept(cli):
    return {path.name: path.read_text() for path in (cli.folder / "out").glob("**/*.kept-*")}


def start(cli, *words):
    return subprocess.Popen(
        [cli.path, *words],
        cwd=cli.folder,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
    )


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("order.csv", PATH, "dismantle out/order.csv --out=link"),
        ("curve.svg", PATH, "dismantle out/curve.svg --annotate=link/curve.svg"),
        ("order.csv", "a\n", "dismantle g --method=best --protect=out/order.csv --out=out"),
        (
            "costs",
            "a 1\nb 1\nc 1\n",
            "dismantle g --method=best --cost=out/costs --annotate=out/costs",
        ),
        ("summary.json", "a\n", "theory eigenvalue g --order=out/summary.json --out=out"),
        ("manifest.json", '{"networks": "../g"}', "run out/manifest.json --out=out"),
        ("jobs.csv", PATH, "run config.json --out=out"),
    ],
)
def test_no_input_is_replaced(cli, name, content, words):
    cli.file("g", PATH)
    config(cli, networks="out/jobs.csv")
    cli.file(f"out/{name}", content)
    (cli.folder / "link").symlink_to("out")
    assert "is the input" in cli.error(*words.split(), status=2)
    assert (cli.folder / "out" / name).read_text() == content


def test_a_command_replaces_only_its_own_unchanged_files(cli):
    cli("dismantle", cli.er(50), "--out=out")
    cli("dismantle", cli.er(60), "--out=out/")
    assert not kept(cli)
    summary = (cli.folder / "out/summary.json").read_text()
    assert (
        "kept as summary.kept-1.json" in cli("theory", "eigenvalue", cli.er(60), "--out=out").stderr
    )
    cli("theory", "eigenvalue", cli.er(50), "--out=out")
    assert kept(cli).keys() == {"summary.kept-1.json", "report.kept-1.html"}
    assert kept(cli)["summary.kept-1.json"] == summary
    edited = (cli.folder / "out/order.csv").read_text() + "my remark\n"
    cli.file("out/order.csv", edited)
    cli("dismantle", cli.er(60), "--out=out")
    assert kept(cli)["order.kept-1.csv"] == edited
    assert kept(cli)["summary.kept-1.json"] == summary


def test_an_experiment_keeps_the_users_files(cli):
    names = ["report.html", "jobs.csv", "manifest.json", "jobs/00001/order.csv"]
    for name in names:
        cli.file(f"out/{name}", name)
    for words in (["run", config(cli), "--out=out"],) * 2 + (["report", "out"],):
        cli(*words)
        assert sorted(kept(cli).values()) == sorted(names)


def test_what_earlier_releases_wrote_is_known(cli, root):
    saved = root / "tests/saved"
    shutil.copytree(saved / "v1", cli.folder / "out")
    cli("dismantle", "out/network.txt", "--radius=1", "--out=out")
    shutil.copytree(saved / "output-record-v1", cli.folder / "out/recorded")
    cli("dismantle", "out/network.txt", "--out=out/recorded")
    assert not kept(cli)


def test_runs_of_one_config_share_the_jobs(cli):
    runs = [start(cli, "run", name, "--out=out") for name in [config(cli)] * 3]
    assert [(run.communicate()[1].count("failed"), run.returncode) for run in runs] == [(0, 0)] * 3
    cli("run", "config.json", "--out=alone")
    assert (cli.folder / "out/curves.csv").read_text() == (
        cli.folder / "alone/curves.csv"
    ).read_text()
    assert not kept(cli)


def test_of_two_configs_one_gets_the_folder(cli):
    names = [config(cli, f"{seed}.json", seed=seed) for seed in (1, 2)]
    runs = [start(cli, "run", name, "--out=out") for name in names]
    notes = [run.communicate()[1] for run in runs]
    winner = [run.returncode for run in runs].index(0)
    assert "another config" in notes[1 - winner]
    assert "6 of 6 jobs are already" in cli("run", names[winner], "--out=out").stderr


def test_a_job_waits_for_its_holder_and_is_taken_over(cli):
    with (cli.folder / cli.file("out/.optiperc", "")).open("r+") as record:
        fcntl.lockf(record, fcntl.LOCK_EX, 1, FIRST_LOCK + 1)
        run = start(cli, "run", config(cli), "--out=out")
        assert "another run" in run.stderr.readline()
        assert not (cli.folder / "out/jobs/00001").exists()
    run.communicate()
    assert run.returncode == 0
    assert (cli.folder / "out/jobs/00001/result.json").exists()
