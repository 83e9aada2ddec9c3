"""Small files as their real writers shape them. Edges are written "a-b", and lone nodes "a"."""

import struct

import pytest

PATH = "a-b|b-c|c-d"
NUMBERS = "1-2|2-3|3-4"
GT_HEAD = "⛾ gt".encode() + b"\1\0" + struct.pack("<Q?Q", 0, False, 3)
GT_LISTS = struct.pack("<QBQQ", 1, 2, 0, 0)
GT_NAMES = struct.pack("<QBQ4sB", 1, 1, 4, b"name", 6) + struct.pack(
    "<QsQsQs", 1, b"a", 1, b"b", 1, b"c"
)

READ = {
    "R write.table": ('"from" "to"\n"1" "a" "b"\n"2" "b" "c"\n"3" "c" "d"\n', PATH),
    "R write.csv": ('"","V1","V2"\n"1",1,2\n"2",2,3\n"3",3,4\n', NUMBERS),
    "pandas default titles": (",0,1\n0,1,2\n1,2,3\n2,3,4\n", NUMBERS),
    "pandas index alone": ("0,a,b\n1,b,c\n2,c,d\n", PATH),
    "STRING": ("protein1 protein2 combined_score\na b 490\nb c 198\nc d 159\n", PATH),
    "STRING export": ("#node1\tnode2\tscore\na\tb\t0.9\nb\tc\t0.4\nc\td\t0.5\n", PATH),
    "ends come late": ("Id,Weight,Target,Source\n7,1,a,b\n8,1,b,c\n9,2,c,d\n", PATH),
    "title and margin": ("My net, 2020,\n,,\n,From,To\n,a,b\n,,\n,b,c\n,c,d\n", PATH),
    "unknown titles": ("wer;wen\n1;2\n2;3\n3;4\n", NUMBERS, "--header no"),
    "common titles": ("person,friend\na,b\nb,c\nc,d\n", PATH, "--header no"),
    "doubtful first row": ("x,y\na,b\nb,c\n", "x-y|a-b|b-c", "--header yes"),
    "names like titles": ("node1 node2\nnode3 node4\n", "node1-node2|node3-node4"),
    "a flow network": ("source target\nsource a\n", "source-target|source-a"),
    "header twice": ("from,to\na,b\nfrom,to\nb,c\nc,d\n", PATH),
    "Excel's hint": ("sep=|\na|b\nb|c\nc|d\n", PATH),
    "title over numbers": ("Karate club network\n1 2\n2 3\n3 4\n", NUMBERS, "title"),
    "decimal commas": ("1 2 0,5\n2 3 1,5\n3 4 2,5\n", NUMBERS, "ignored"),
    "mixed blanks": ("1\t2\n2 3\n  3   4  # last\n", NUMBERS),
    "size line": ("4 4 3\n1 2\n2 3\n3 4\n", NUMBERS, "title"),
    "some weights": ("1 2 5\n2 3\n3 4 9\n", NUMBERS, "--format adjlist"),
    "relation between": ("a -> b\nb -> c\nc -> d\n", PATH),
    "spaces in names": ("New York,Rio\nRio,San José\n", "New York-Rio|Rio-San José"),
    "commas in names": ("a,1 b\nb c\nc d,2\n", "a,1-b|b-c|c-d,2"),
    "hashtags": ("#a #b\n#b c\n# note\n", "#a-#b|#b-c", "--comments"),
    "a hash in CSV": ("from,to\n#a,b\nb,c\n", "#a-b|b-c"),
    "a commented edge": ("1 2\n#7 8\n2 3\n3 4\n", NUMBERS, "--comments none"),
    "line break in a cell": ('from,to,note\n1,2,"x\n5,6"\n2,3,y\n3,4,z\n', NUMBERS),
    "decimals as names": ("1.0 1.5\n1 1.0\n2.5 1\n", "1.0-1.5|1-1.0|2.5-1"),
    "exponents": ("from,to\n1e+05,7\n100000,8.0\n", "100000-7|100000-8", "--raw-ids"),
    "zeros and long ids": ("7 007\n7 18446744073709551617\n", "7-007|7-18446744073709551617"),
    "KONECT": ("% sym unweighted\n% 3 5 5\n1 2\n2 3\n3 4\n", NUMBERS + "|5"),
    "KONECT bipartite": ("% bip unweighted\n1 1\n2 1\n", "left:1-right:1|left:2-right:1"),
    "CI_HEAP": ("1 2\n2 1 3\n3 2 4\n4 3\n5\n", NUMBERS + "|5", "--format edgelist"),
    "CI_HEAP ring": ("1 2 4\n2 1 3\n3 2 4\n4 3 1\n", NUMBERS + "|4-1"),
    "colons": ("a: b\nb: a c\nc: b d\nd: c\n", PATH),
    "three weighted edges": ("1 2 5\n2 3 1\n3 4 2\n", NUMBERS),
    "bare matrix": ("0 1 0\n1 0 1\n0 1 0\n", "0-1|1-2"),
    "R matrix": ('"a" "b" "c"\n"a" 0 1 0\n"b" 0 0 2\n"c" 0 0 0\n', "a-b|b-c"),
    "matrix in another order": ("name;a;b;c\nc;0;1;0\na;0;1;0\nb;1;0;1\n", "a-b|b-c"),
    "matrix with closing commas": (",a,b,c,\na,0,1,0,\nb,1,0,1,\nc,0,1,0,\n", "a-b|b-c"),
    "two-mode matrix": (",w,x,y,z\na,1,0,0,1\nb,0,1,1,0\n", "a-w|a-z|b-x|b-y"),
    "oblong mtx": (
        "%%MatrixMarket matrix coordinate pattern general\n1 2 1\n1 1\n",
        "left:1-right:1|right:2",
    ),
    "METIS unnamed": ("5 3\n2\n1 3\n2 4\n3\n\n", NUMBERS + "|5", "METIS"),
    "weights.graph": ("4 3 011 2\n5 5 2 9\n5 5 1 9 3 9\n5 5 2 9 4 9\n5 5 3 9\n", NUMBERS),
    "DIMACS": ("c x\np edge 5 3\ne 1 2\ne 2 3\ne 3 4\n", NUMBERS + "|5"),
    "Pajek matrix": (
        '*Vertices 3 1\n1 "a b"\n2 c\n*Matrix\n1 0\n*Partition p\n*Vertices 3\n1\n1\n2\n',
        "a b-c|3",
    ),
    "net.sif": ("a pp b\nc pd b d\ne\n", PATH + "|e"),
    "GML with shared labels": (
        'graph[edge[source 1 target 2] node[id 1 label "x"] node[id 2 label "x"]]',
        "1-2",
        "share a label",
    ),
    "DOT": (
        '// x\nstrict digraph G { node [shape=box]; a -> b:n -> "c" [w=1]; {c->d} e }',
        PATH + "|e",
    ),
    "graph-tool": (GT_HEAD + GT_LISTS + GT_NAMES, "a-c|b"),
}

GRAPHML = '<?xml version="1.0"?>\n<graphml><graph>\n<node id="a"/>%s</graph></graphml>'
MTX = "%%MatrixMarket matrix coordinate real general\n"
REFUSED = {
    "SNAP cut short": ("# Nodes: 4 Edges: 3\n1 2\n2 3\n", ":1: the header declares 3 edges"),
    "KONECT cut short": ("% sym unweighted\n% 3 4 4\n1 2\n", ":2: the header declares 3 edges"),
    "table cut short": ("from,to,w\n1,2,5\n2,3,6\n3,4", ":4: the last line stops short"),
    "lists cut short": ("1 2 3 4\n2 1 3\n3 1 2 5\n", "no line of its own"),
    "matrix cut short": ("0 1 0 1\n1 0 1 0\n0 1 0 1\n", "not square"),
    "matrix with totals": (
        ",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\nsum,1,2,1\n",
        ":5: the matrix's row",
    ),
    "matrix in two cases": (",A,B,C\na,0,1,0\nb,1,0,1\nc,0,1,0\n", "labels do not match"),
    "matrix short of labels": (
        "9,a,b,c\na,0,1,0,0,0\nb,1,0,1,0,0\nc,0,1,0,0,0\n",
        ":1: the matrix has fewer",
    ),
    "mtx cut short": (MTX + "3 3 2\n1 2 1\n", ":3: the header declares 2 edges"),
    "mtx from zero": (MTX + "3 3 1\n0 2 1\n", ":3: expected a node's number from 1"),
    "DIMACS too long": ("p edge 3 1\ne 1 2\ne 2 3\n", "declares 1 edge, but the file has 2"),
    "cut.graph": ("4 3\n2\n1 3\n", "truncated"),
    "Pajek cut short": ('*Vertices 3\n1 "a"\n', "truncated"),
    "GML cut short": ("graph [\nnode [ id 1 ]\n", "truncated"),
    "XML cut short": ((GRAPHML % "")[:-9], "truncated"),
    "gt cut short": (GT_HEAD + GT_LISTS, "truncated"),
    "a missing end": ("from,to\na,b\nc,\n", ":3: expected two node names"),
    "an unquoted comma": ("from,to\na,b\nDoe, J,b\nb,c\n", ":3: the row has 3 columns"),
    "an open quote": ('from,to\n"a,b\nb,c\n', ":2: a quote opens"),
    "spaces and attributes": ("New York Rio {}\n", "names have spaces"),
    "rounded ids": ("from,to\n1.23457E+17,5\n", ":2: the id"),
    "an undeclared node": (
        GRAPHML % '<edge source="a" target="b"/>',
        ':3: an edge names the node "b"',
    ),
    "a repeated node": (GRAPHML % '<node id="a"/>', "two nodes have the id"),
    "a hyperedge": (GRAPHML % "<hyperedge/>", "hyperedges"),
    "a web page": ("\n<!DOCTYPE html>\n<html><body>Not Found", "HTML page"),
    "a pointer": (
        "version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 4\n",
        "git lfs pull",
    ),
    "billions of nodes": (MTX + "9000000000 9000000000 1\n1 2 1\n", "past the limit"),
    "a billion bare nodes": ("*Vertices 1000000000\n*Edges\n1 2\n", ":1: the header declares"),
    "endless GML": ("graph [ " + "a [ " * 9999, "nest deeper"),
    "endless XML": (GRAPHML % ("<a>" * 9999), "nest deeper"),
    "endless JSON": ('{"nodes": ' + "[" * 9999, "nests deeper"),
    "entities": ('<!DOCTYPE graphml [<!ENTITY a "aa">]><graphml>&a;</graphml>', "entities"),
}


@pytest.mark.parametrize("name", READ)
def test_read(cli, name):
    content, expected, *note = READ[name]
    nodes, edges, notes = cli.graph(cli.file(name, content))
    parts = [part.split("-") for part in expected.split("|")]
    assert edges == {frozenset(part) for part in parts if len(part) == 2}
    assert nodes == {node for part in parts for node in part}
    assert all(words in notes for words in note)


@pytest.mark.parametrize("name", REFUSED)
def test_refused(cli, name):
    content, message = REFUSED[name]
    assert message in cli.error("info", cli.file(name, content))


@pytest.mark.parametrize(
    ("content", "flags", "edge"),
    [
        ("p,q,r\n1,2,3\n", "--columns R,p", "1 3"),
        ("1 2 3\n", "--columns 2,3", "2 3"),
        ("from to\n", "--header no", "from to"),
        ("x,y\na,b\n", "--header yes", "a b"),
        ("a,1 b,2\n", "--separator space", "a,1 b,2"),
        ("%a b\n", "--comments none", "%a b"),
        ("x y\nz w\na b\n", "--skip-lines 2", "a b"),
        ("1.0 2\n", "--raw-ids", "1.0 2"),
        ("# Nodes: 9 Edges: 9\n1 2\n", "--format edgelist", "1 2"),
    ],
)
def test_flags_overrule(cli, content, flags, edge):
    assert cli.graph(cli.file("file", content), *flags.split())[1] == {frozenset(edge.split())}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("separator", [",", ";", "\t"])
def test_a_table_gives_one_order_however_it_is_saved(cli, encoding, separator):
    pairs = [
        [f"Zoë {name}" for name in line.split()]
        for line in (cli.folder / cli.er(80)).read_text().splitlines()
    ]
    rows = [separator.join([*pair, "1"]) for pair in pairs]
    expected = cli("dismantle", "-", "--csv", input="".join(f"{a}\t{b}\n" for a, b in pairs)).stdout
    for ending, case in [("\r\n", str.upper), ("\r", str.title)]:
        header = case(separator.join(["source", "target", "weight"]))
        text = ending.join(["Contacts in 2020", "", header, *rows[:9], separator * 2, *rows[9:]])
        assert (
            cli("dismantle", cli.file("t.csv", text.encode(encoding)), "--csv").stdout == expected
        )
