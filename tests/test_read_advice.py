"""Whatever an error or a warning advises gives the right reading."""

import ast
import gzip
import inspect
import io
import re
import zipfile
from functools import cache
from pathlib import Path

import pandas as pd
import pytest
from test_read_graph import links
from test_read_prices import (
    AUTUMN,
    ENDS,
    HOUR,
    STARTS,
    WINTER,
    assert_same,
    beside_utc,
    lines,
    plain,
    series,
    utc,
    workbook,
)

from ocolib import datasets
from ocolib.datasets import read_graph, read_prices

pytestmark = pytest.mark.filterwarnings("error")

PATH = ["a-b", "b-c", "c-d"]
SECOND_AND_THIRD = {"ends": ("column 2", "column 3")}
FIVES, ONE_DAY = series(step="5min", days=1), series("2024-02-03", 1)
US_AUTUMN = series("2024-11-02", 2, zone="America/Chicago")


def table(top, row, prices=WINTER):
    return "\n".join([top, *lines(prices, row)])


def zipped(text):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("prices.csv", text)
    return file.getvalue()


PRICES = "\n".join(plain())
SHEET = lines(WINTER, lambda t, p: [t.tz_localize(None), p])

# A file, the arguments that its message offers and a user who knows the file picks, and the result.
ARGUMENTS = [
    ("L1,a,b\nL2,b,c\nL3,c,d", SECOND_AND_THIRD, PATH),
    ("L1 a b 0.5 x\nL2 b c 0.5 x\nL3 c d 0.5 x", SECOND_AND_THIRD, PATH),
    ("1,7,8\n2,8,9\n3,9,7\n4,9,6", SECOND_AND_THIRD, ["6-9", "7-8", "7-9", "8-9"]),
    ("1,1,2\n2,2,3\n3,3,4\n4,4,1", SECOND_AND_THIRD, ["1-2", "1-4", "2-3", "3-4"]),
    ("1,7,8,.5\n2,8,9,.5\n3,9,7,.5\n4,9,6,.5", SECOND_AND_THIRD, ["6-9", "7-8", "7-9", "8-9"]),
    ("2020,1,2\n2020,2,3\n2021,3,4\n2021,4,1", SECOND_AND_THIRD, ["1-2", "1-4", "2-3", "3-4"]),
    ("a -> b\nb -> c\nc -> d", {"ends": ("column 1", "column 3")}, PATH),
    ("lijn,van,naar\n1,a,b\n2,b,c\n3,c,d", {"ends": ("van", "naar")}, PATH),
    ("name,p,q\nL1,a,b\nL2,b,c\nL3,c,d", {"ends": ("p", "q")}, PATH),
    ("source,from,to\nosm,a,b\nosm,b,c\nmap,c,d", {"ends": ("from", "to")}, PATH),
    ("p,q,start,end\na,b,1,2\nb,c,3,4\nc,d,5,6", {"ends": ("p", "q")}, PATH),
    ("name,hub\na,z\nb,z", {"ends": ("name", "hub")}, ["a-z", "b-z"]),
    ("a b c\nb a c\nc a b", {"layout": "neighbours"}, ["a-b", "a-c", "b-c"]),
    ("1 2 3\n2 3\n3", {"layout": "neighbours"}, ["1-2", "1-3", "2-3"]),
    ("0 1 2\n1 0 3\n2 1 0", {"layout": "matrix"}, ["0-1", "0-2", "1-0", "1-2", "2-0", "2-1"]),
    ("0 1 2\n1 0 3\n2 1 0", {"ends": ("column 1", "column 2")}, ["0-1", "1-2"]),
    ("town,other\na,b\nb,c\nc,d", {"header": True}, PATH),
    ("town,other\na,b\nc,d", {"header": True}, ["a-b", "c-d"]),
    ("x,y\na,b\nb,c", {"header": False}, ["a-b", "b-c", "x-y"]),
    ("3 2\n1 2\n3 2", {"header": True}, ["1-2", "2-3"]),
    ("3 2\n1 2\n1 3", {"header": False}, ["1-2", "1-3", "2-3"]),
    ("a,b\n#c,a", {"comments": ""}, ["#c-a", "a-b"]),
    ("#a,#b", {"comments": ""}, ["#a-#b"]),
    ("Łódź,b".encode("cp1250"), {"encoding": "cp1250"}, ["b-Łódź"]),
    ("東京,大阪\n".encode("utf-16-be"), {"encoding": "utf-16-be"}, ["大阪-東京"]),
    (b"\xef\xbb\xbf\xe9,b", {"encoding": "cp1252"}, ["b-ï»¿é"]),
    ("a;b;1,234\nb;c;2\nc;d;3", {"decimal": ","}, PATH),
    (table("time,NL,BE", lambda t, p: f"{t},0,{p}"), {"column": "BE"}, WINTER),
    (table("time,id,MW", lambda t, p: f"{t},7,{p}"), {"column": "MW"}, WINTER),
    (table("a,b,p", lambda t, p: f"{t + HOUR},{t},{p}"), {"time": "b"}, WINTER),
    (
        table("x,p", lambda t, p: f"{t.timestamp():.0f},{p}"),
        {"time": "x"},
        WINTER.tz_convert("UTC"),
    ),
    (
        table("date,slot,p", lambda t, p: f"{t:%F},{t.hour},{p}", WINTER[:9]),
        {"column": "p", "time": "slot"},
        WINTER[:9],
    ),
    (
        table("date,hour,p", lambda t, p: f"{t:%F},{t.hour + 1},{p}", WINTER[3:9]),
        {"marks": "end"},
        WINTER[3:9],
    ),
    (table("t,p", lambda t, p: f"{t + HOUR:%F %R},{p}"), {"marks": "end"}, WINTER),
    (table("t,p", lambda t, p: f"{t + HOUR / 12:%F %R},{p}", FIVES), {"marks": "end"}, FIVES),
    ("\n".join(beside_utc(US_AUTUMN, ENDS, "Start")), {"marks": "end"}, US_AUTUMN),
    ("\n".join(beside_utc(WINTER[5:9], STARTS, "End")), {"marks": "start"}, WINTER[5:9]),
    (table("t,p", lambda t, p: f"{t:%d/%m/%Y %R},{p}", ONE_DAY), {"dayfirst": True}, ONE_DAY),
    (
        table("t,p", lambda t, p: f"{utc(t) if t.hour == 5 else t},{p}"),
        {"timezone": "Europe/Berlin"},
        WINTER,
    ),
    (
        table("date,hour,p", lambda t, p: f"{t:%F},{(t - t.normalize()) // HOUR + 1},{p}", AUTUMN),
        {"timezone": "Europe/Berlin"},
        AUTUMN,
    ),
    (workbook(NL=SHEET, BE=SHEET[:9]).getvalue(), {"sheet": "NL"}, WINTER),
]

# A file, words of its message, the file mended as they say, and the result.
MENDING = [
    ("New York a\na b", "Quote names", '"New York" a\na b', ["New York-a", "a-b"]),
    ("from,to\na,b,c", "quote", 'from,to\na,"b,c"', ["a-b,c"]),
    ("0 1 0 0\n1 0 1 0\n0 1 0 0", "square", "0 1 0\n1 0 1\n0 1 0", ["0-1", "1-2"]),
    ("# a note\na,b\n#c,a", "quote", '# a note\na,b\n"#c",a', ["#c-a", "a-b"]),
    ("from,to,km\na,b,2", "call it 'weight'", "from,to,weight\na,b,2", ["a-b"]),
    ("Oslo,b\nc,OSLO\nb,c", "spell them", "Oslo,b\nc,Oslo\nb,c", ["Oslo-b", "Oslo-c", "b-c"]),
    ("a,b\nb,c\nc;d", "mend it", "a,b\nb,c\nc,d", PATH),
    (gzip.compress(PRICES.encode()), "unpack it", PRICES, WINTER),
    (zipped(PRICES), "unpack it", PRICES, WINTER),
    (b"\xd0\xcf\x11\xe0", "save it as .xlsx", workbook(NL=SHEET).getvalue(), WINTER),
    (pd.read_csv(io.StringIO(PRICES)).T.to_csv(header=False), "transpose", PRICES, WINTER),
]


def read(content, expected, **options):
    file = io.BytesIO(content.encode() if isinstance(content, str) else content)
    if isinstance(expected, list):
        assert links(read_graph(file, **options)) == expected
    else:
        assert_same(read_prices(file, **options), expected)


def complaint(content, expected, **options):
    with pytest.raises((ValueError, UserWarning)) as caught:
        read(content, expected, **options)
    return str(caught.value)


@cache
def follow(case):
    """Set only what the messages offer, one at a time, and return them."""
    content, wanted, expected = ARGUMENTS[case]
    options, messages = {}, []
    for name, value in wanted.items():
        messages.append(message := complaint(content, expected, **options))
        assert f"{name}=" in message
        if name != "encoding" and not message.endswith("="):  # it lists the choices
            assert all(repr(part) in message for part in (value if name == "ends" else [value]))
        options[name] = value
    read(content, expected, **options)
    return messages


@pytest.mark.parametrize("case", range(len(ARGUMENTS)))
def test_setting_the_argument(case):
    assert follow(case)


@pytest.mark.parametrize("case", range(len(MENDING)))
def test_mending_the_file(case):
    content, words, mended, expected = MENDING[case]
    assert words in complaint(content, expected)
    read(mended, expected)


def two_keys(t, p):
    """Two nodes with two kinds of price, a number for each day's series, and a flag for autumn."""
    keys = enumerate([("West", "LMP"), ("West", "LOSS"), ("East", "LMP"), ("East", "LOSS")])
    flag = "NY"[t.fold]
    return "\n".join(f"{t:%F %R},{4 * t.day + n},{flag},{a},{b},{p + n}" for n, (a, b) in keys)


SERIES = [
    (table("time,batch,repeat,place,kind,price", two_keys, AUTUMN), {}, AUTUMN),
    (table("time,batch,repeat,node,kind,price", two_keys, US_AUTUMN), {}, US_AUTUMN),
    (table("time,batch,repeat,node,kind,price", two_keys), {"kind": "LMP"}, WINTER),
    (table("time,day,id,price", lambda t, p: f"{t},{t:%a},7,{p}\n{t},{t:%a},8,0"), {}, WINTER),
    (
        f"{table('time,state,price', lambda t, p: f'{t},final,{p}')}\n{WINTER.index[3]},old,0",
        {},
        WINTER,
    ),
]


@pytest.mark.parametrize("case", range(len(SERIES)))
def test_the_example_of_where_gives_one_whole_series(case):
    content, where, expected = SERIES[case]
    message = complaint(content, expected, column="price", where=where)
    where = ast.literal_eval(re.search(r"where=(\{.*?\})", message)[1])
    read(content, expected, column="price", where=where)


def test_raising_the_size_limit():
    assert "max_megabytes=" in complaint(PRICES, WINTER, max_megabytes=0.001)
    read(PRICES, WINTER, max_megabytes=0.01)


def test_every_message_that_names_an_argument_is_followed_here():
    messages = [message for case in range(len(ARGUMENTS)) for message in follow(case)]
    messages.append(complaint(SERIES[0][0], AUTUMN, column="price"))
    messages.append(complaint(PRICES, WINTER, max_megabytes=0.001))
    names = {name for f in (read_graph, read_prices) for name in inspect.signature(f).parameters}
    advice = [
        node.value
        for file in Path(datasets.__file__).parent.glob("*.py")
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8")))
        if isinstance(node, ast.Constant) and isinstance(node.value, str)
        if names & {*re.findall(r"(\w+)=", node.value)}
    ]
    assert len(advice) > 15
    assert [words for words in advice if not any(words in message for message in messages)] == []
