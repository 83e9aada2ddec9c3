import bz2
import gzip
import io
import lzma
import tarfile
import zipfile

import pytest

EDGES = "".join(f"{node} {node + 1}\n" for node in range(3000)).encode()


def zipped(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def tarred(files):
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode="w") as archive:
        for name, content in files.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return buffer.getvalue()


PACKED = {
    "bzip2": bz2.compress(EDGES),
    "xz": lzma.compress(EDGES),
    # A frame with one uncompressed block.
    "zstd": b"\x28\xb5\x2f\xfd\0\x58" + (len(EDGES) << 3 | 1).to_bytes(3, "little") + EDGES,
    "KONECT": bz2.compress(tarred({"x/README.x": b"a b", "x/meta.x": b"a b", "x/out.x": EDGES})),
    "Network Repository": zipped(
        {"readme.html": b"<html>", "x.edges": EDGES, "__MACOSX/._x": b"?"}
    ),
    "Netzschleuder": zipped({"nodes.csv": b"1,a", "edges.csv": EDGES, "gprops.csv": b"a,b"}),
    "gzip in zip": zipped({"ü.txt.gz": gzip.compress(EDGES)}),
}


@pytest.mark.parametrize("name", PACKED)
def test_packed_files_are_read_whole_or_refused(cli, name):
    assert cli.json("info", cli.file("file", PACKED[name]))["edges"] == 3000
    with (cli.folder / "file").open() as piped:
        assert cli.json("info", "-", stdin=piped)["edges"] == 3000
    assert "truncated" in cli.error("info", cli.file("cut", PACKED[name][: len(PACKED[name]) // 2]))


def test_several_candidates_need_a_choice(cli):
    archive = cli.file("two.zip", zipped({"a.txt": b"1 2\n", "b/b.txt": EDGES}))
    assert "a.txt and b/b.txt. Pick one with --member" in cli.error("info", archive)
    assert cli.json("info", archive, "--member=b.txt")["edges"] == 3000


def test_a_workbook_is_refused_with_the_way_out(cli):
    book = zipped({"[Content_Types].xml": b"", "xl/workbook.xml": b""})
    assert "Save As > CSV" in cli.error("info", cli.file("net.xlsx", book))


@pytest.mark.usefixtures("unsanitized")
@pytest.mark.parametrize("unit", [b"a", b"1 2" + b" " * 60 + b"\n"], ids=["one line", "many"])
def test_a_bomb_meets_a_limit(cli, unit):
    bomb = gzip.compress(unit * ((1 << 22) // len(unit))) * 2000
    assert "limit" in cli.error("info", cli.file("bomb.gz", bomb))


def test_endless_packing_meets_a_limit(cli):
    content = EDGES
    for _ in range(5):
        content = gzip.compress(content)
    assert "more than 4 times" in cli.error("info", cli.file("deep.gz", content))
