import subprocess

import pytest


@pytest.mark.usefixtures("unsanitized")
def test_an_installed_copy_works_after_it_is_moved(cli, build, root):
    def run(*words):
        done = subprocess.run(words, cwd=cli.folder, check=True, stdout=subprocess.PIPE, text=True)
        return done.stdout

    run("cmake", "--install", build, "--prefix", cli.folder / "staged")
    prefix = (cli.folder / "staged").rename(cli.folder / "moved")
    run("cmake", "-S", root / "tests/install/consumer", "-B", "b", f"-DCMAKE_PREFIX_PATH={prefix}")
    run("cmake", "--build", "b")
    graph = cli.er(500)
    order = run(prefix / "bin/optiperc", "dismantle", graph, "--radius=3", "--csv").splitlines()
    assert run("b/consumer", graph).split() == [row.split(",")[1] for row in order[1:]]
