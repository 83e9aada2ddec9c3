"""Orders and costs, on a graph whose hubs are 3 and 6."""

import csv

import pytest

GRAPH = "0 3\n1 3\n2 3\n3 4\n4 6\n5 6\n6 7\n"
PRICES = [1, 2, 3, 900, 5, 6, 7, 8]
BEST = ["--method=best", "--effort=0.01", "--json"]


@pytest.mark.parametrize(
    ("content", "flags", "note"),
    [
        ("3\n6\n", [], ""),
        ("3.000000e+00\n6.0\n", [], ""),
        ("0\n3\n6\n", [], "pandas' header"),
        (",0\n0,3\n1,6\n", [], ""),
        ('"","x"\n"1",3\n"2",6\n', [], ""),
        ("My attack\n\nnode\n3\n6\n", [], "skipped as a title"),
        ("victim\n3\n6\n", [], "skipped as a title"),
        ("node,rank\n1,10\n6,2\n3,1\n", [], "sorted by"),
        ("Rank;Id\n2;6\n;5\n1;3\n", [], "1 row with no number"),
        ("node,score\n3,0.9\n6,0.5\n1,0.1\n", [], ""),
        ("node,score\n3,0.5\n6,0.1\n1,0.9\n", [], "--by score"),
        ("node;score\n1;0,1\n3;10,5\n6;9,75\n", ["--by=score"], ""),
        ("1 0.1\n3 0.9\n6 0.5\n", ["--by=2"], ""),
    ],
)
def test_orders(cli, content, flags, note):
    done = cli("evaluate", cli.file("g", GRAPH), cli.file("o.csv", content), "--csv", *flags)
    assert [row["node"] for row in csv.DictReader(done.stdout.splitlines())] == ["", "3", "6"]
    assert note in done.stderr if note else not done.stderr


@pytest.mark.parametrize(
    ("name", "content", "removed"),
    [("o.txt", "0\n3\n6\n", 3), ("o.csv", "0\n1\n3\n6\n", 4), ("o.txt", "0\n3\n0\n6\n", 3)],
)
def test_a_first_zero_is_the_node_unless_something_speaks_against_it(cli, name, content, removed):
    assert cli.json("evaluate", cli.file("g", GRAPH), cli.file(name, content))["removed"] == removed


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("1 3\n2 6\n", "--column"),
        ("1 3\n2 99\n3 6\n", "--column"),
        ("node,rank\n3,1\n,2\n", "o:3: the row has no name"),
        ("node,rank\n3,1\n6,x\n", "o:3: expected a number"),
        ("node,rank\nx,1\n", 'o:2: "x" is not a node'),
        ('"1\n2"', 'o:1: "1\\x0a2" is not a node'),
        ("99\n3\n", 'o:1: "99" is not a node'),
        ("3\n6.5\n", 'o:2: "6.5" is not a node'),
    ],
)
def test_orders_that_are_refused(cli, content, message):
    assert message in cli.error("evaluate", cli.file("g", GRAPH), cli.file("o", content))


def costs(cli, header, row):
    rows = (row.format(node=node, price=price, other=7 - node) for node, price in enumerate(PRICES))
    return [cli.file("g", GRAPH), "--cost", cli.file("c", header + "\n".join(rows))]


@pytest.mark.parametrize(
    ("header", "row", "flags", "total"),
    [
        ("", "{node} {price}", [], 18),
        (",id,price\n", "{other},{node},{price}", [], 18),
        ("id,degree,price\n", "{node},{other},{price}", [], 18),
        ("Cost,Name\n", "{price},{node}.0", [], 18),
        (",0\n", "{node},{price}", [], 18),
        ("Prices in euros\n\nnode;cost\n", "{node};{price},5", [], 20.5),
        ("id,a,b\n", "{node},{other},{price}", ["--cost-column=b"], 18),
    ],
)
def test_costs(cli, header, row, flags, total):
    summary = cli.json("dismantle", *costs(cli, header, row), *BEST[:2], *flags)
    assert summary["total_cost"] == total


@pytest.mark.parametrize(
    ("header", "row", "message"),
    [
        ("id,a,b\n", "{node},{other},{price}", "--cost-column"),
        ("node,cost\n", "{node},{price},5", "c:2: the row has 3 columns"),
        ("node,cost\n", '{node},"{price},000"', "decimals or thousands"),
    ],
)
def test_unclear_costs_are_refused(cli, header, row, message):
    assert message in cli.error("dismantle", *costs(cli, header, row), *BEST)
