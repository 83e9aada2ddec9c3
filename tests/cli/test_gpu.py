import os
import re

import pytest

NO_GPU = {**os.environ, "CUDA_VISIBLE_DEVICES": ""}


@pytest.fixture
def emulated(cli, build):
    return type(cli)(build / "tests/optiperc-emulated", cli.folder)


def test_without_a_gpu_auto_says_why_and_cuda_fails(cli):
    graph = cli.er(200)
    done = cli("dismantle", graph, env=NO_GPU)
    assert re.fullmatch(r"optiperc: using the CPU: .+\n", done.stderr)
    assert "cannot use the GPU" in cli.error("dismantle", graph, "--backend=cuda", env=NO_GPU)


def test_the_emulated_program_takes_its_gpu(cli, emulated):
    graph = cli.er(400)
    done = emulated("dismantle", graph, "--csv", "--out=out")
    assert done.stdout == cli("dismantle", graph, "--csv", "--backend=cpu").stdout
    assert '"backend": "cuda"' in (cli.folder / "out/summary.json").read_text()
    assert "no device 3" in emulated.error("dismantle", graph, "--backend=cuda", "--device=3")


def test_compare_runs_every_backend(cli, emulated):
    report = emulated.json("compare", cli.er(300), "--batch=5")
    assert report["identical"] is True
    assert [run["complete"] for run in report["backends"].values()] == [True] * 3
    assert report["backends"]["cuda"]["speedup_over_reference"] > 0


def test_compare_bounds_the_reference(cli):
    done = cli("compare", cli.er(30000), "--batch=1", "--reference-limit=0.1", env=NO_GPU)
    assert "reference was stopped" in done.stderr
    assert re.search(r"cuda +not run", done.stdout)
