"""Tiny made-up files, in which every setting has something to change."""

from tests.formats.writers import workbook

_HEADER = ("id", "from", "to", "capacity", "cost", "other end")
_LINKS = [
    ("a", "S", "M", 6, 2, "M"),
    ("b", "M", "T", 5, 3, "T"),
    ("c", "S", "T", 4, 4, "M"),
    ("d", "T", "S", 2, 1, "S"),
    ("e", "M", "N", 3, 1, "N"),
    ("f", "N", "T", 3, 1, "S"),
    ("g", "N", "S", 1, 1, "M"),
    ("h", "T", "M", 1, 1, "N"),
]
_ANSWERS = [("value", "belief"), (1, 0.1), (2, 0.4), (3, 0.7), (4, 0.8)]


def _csv(rows):
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


def _links_with(**columns):
    return _csv([(*_HEADER, *columns), *[(*link, *columns.values()) for link in _LINKS]])


_PLAIN = _links_with()
_RUSSIAN = _PLAIN.replace("c,S,T", "шлюз,S,T").replace("N", "Шуя")
_MANY = [(f"m{n}", *["SM", "MT", "ST"][n % 3], 2 + n % 4, 1 + 7 * n % 11) for n in range(15)]
_PANEL = (
    "expert,value,belief,later\n"
    "Ada,1,0.1,2\nAda,2,0.4,4\nAda,3,0.7,7\nAda,4,0.8,9\n"
    "Ben,1,0.4,2\nBen,2,0.7,4\nBen,3,0.8,7\nBen,4,0.9,9\n"
)

FILES = {
    "links.csv": _PLAIN,
    "own.csv": _links_with(drop="linear(0.2;1)", repair_hours=12, reliability=0.7),
    "one_way.csv": _links_with(directed="yes"),
    "built.csv": _links_with(existing="yes"),
    "gaps.csv": _links_with(highway="service").replace("c,S,T,4", "c,S,T,"),
    "many.csv": _csv([_HEADER[:5], *_MANY, ("n", "M", "N", 1, 1)]),
    # The shortest route from s to t cuts both of the two routes that exist.
    "trap.csv": _csv([("from", "to"), *"sa ab bt ac cd dt se ef fb".split()]),  # noqa: SIM905
    "cp1251.csv": _RUSSIAN.encode("cp1251"),
    "marked.csv": _PLAIN.encode("utf-8-sig"),
    "book.xlsx": workbook(links=[_HEADER, *_LINKS], later=[_HEADER, *_LINKS[:2], *_LINKS[4:]]),
    "nodes.csv": "id,supply,demand,load,weight\nS,50,,5,1\nM,,,9,2\nT,,50,4,3\nN,,,1,1\n",
    "other_nodes.csv": (
        "id,supply,demand,load,weight,repair\n"
        "S,5,,5,9,\nM,,,9,2,linear(1;4)\nT,,50,7,3,\nN,,,1,1,\n"
    ),
    "commas.csv": (
        "id;supply;demand;load;weight\nS;4,500;;5;1\nM;;;9,500;2,500\nT;;50;4;3\nN;;;1;1\n"
    ),
    # Line b starts half a metre from M.
    "lines.csv": (
        "id,capacity,cost,geometry\n"
        'a,6,1,"LINESTRING (1000 0, 2000 500)"\n'
        'b,5,1,"LINESTRING (2000.5 500, 3000 0)"\n'
        'c,4,4,"LINESTRING (1000 0, 3000 0)"\n'
    ),
    "points.csv": "id,x,y,supply,demand\nS,1000,0,50,\nM,2000,500,,\nT,3000,0,,50\n",
    "classes.csv": "highway,capacity,lanes\nservice,7,1\n",
    "trips.csv": "from,to,trips\nS,T,5\nM,N,2\n",
    "answers.csv": _PANEL,
    "cp1251_answers.csv": _PANEL.replace("Ada", "Женя").encode("cp1251"),
    "comma_answers.csv": "value;belief\n1,100;10%\n2,200;40%\n3,300;70%\n4,400;80%\n",
    "answers.xlsx": workbook(answers=_ANSWERS, later=[*_ANSWERS, (9, 0.9)]),
}
FILES["cp1251_nodes.csv"] = FILES["nodes.csv"].replace("N,", "Шуя,").encode("cp1251")
