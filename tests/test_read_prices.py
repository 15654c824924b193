"""Price files as markets and spreadsheets write them. Each is made here from known prices."""

import datetime
import io
import warnings

import numpy as np
import openpyxl
import pandas as pd
import pytest

from ocolib.datasets import daily, dutch_prices, dutch_prices_file, read_prices

pytestmark = pytest.mark.filterwarnings("error")

HOUR = pd.Timedelta(hours=1)


def series(first="2024-01-15", days=2, step="h", zone="Europe/Berlin"):
    """Different prices, some negative, over whole local days."""
    end = pd.Timestamp(first) + pd.Timedelta(days=days)
    index = pd.date_range(first, end, freq=step, tz=zone, inclusive="left")
    return pd.Series(np.arange(len(index)) * 1.25 - 10.5, index)


WINTER, SPRING, AUTUMN = series(), series("2024-03-30", 3), series("2024-10-26", 3)


def lines(prices, row):
    return [row(time, price) for time, price in prices.items()]


def read(rows, *args, **options):
    return read_prices(io.BytesIO("\n".join(rows).encode()), *args, **options)


def plain(prices=WINTER):
    return ["time,price", *lines(prices, lambda t, p: f"{t:%Y-%m-%d %H:%M},{p}")]


def assert_same(found, expected):
    expected = expected.tz_localize(None).sort_index(kind="stable")
    assert list(found.index) == list(expected.index)
    assert list(found) == pytest.approx(list(expected))


def comma(price):
    return str(price).replace(".", ",")


def utc(time):
    return time.tz_convert("UTC")


# The lines above the data, and a row for time t and price p.
EXPORTS = {
    "range in a cell": (
        '"MTU (CET/CEST)","Price [EUR/MWh]","Currency","BZN|XX"',
        lambda t, p: f'"{t:%d.%m.%Y %H:%M} - {t + HOUR:%d.%m.%Y %H:%M}","{p}","EUR"',
    ),
    "range with seconds and zone names": (
        "MTU (CET/CEST),Area,Sequence,Day-ahead Price (EUR/MWh),Intraday Period (CET/CEST),"
        "Intraday Price (EUR/MWh)",
        lambda t, p: f"{t:%d/%m/%Y %X (%Z)} - {t + HOUR:%d/%m/%Y %X (%Z)},BZN|XX,Without,{p},,",
    ),
    "range without spaces": ("time,price", lambda t, p: f"{t:%F %H:%M}-{t + HOUR:%H:%M},{p}"),
    "start and end columns": (
        "Delivery Start (CET);Delivery End (CET);SE3 Price (EUR)",
        lambda t, p: f"{t:%d.%m.%Y %X};{t + HOUR:%d.%m.%Y %X};{comma(p)}",
    ),
    "end before start": (
        "value_exc_vat,valid_to,valid_from",
        lambda t, p: f"{p},{(t + HOUR).isoformat()},{t.isoformat()}",
    ),
    "titles, and an unnamed date beside a range of hours": (
        "Spot prices, in EUR/MWh;;\nLast updated;05-11-2024;\n;;\n;Hours;Oslo",
        lambda t, p: f"{t:%d-%m-%Y};{t:%H}\xa0-\xa0{t + HOUR:%H};{comma(p)}",
    ),
    "month names and a 12-hour clock": (
        "Date;Start;End;Belgium [€/MWh]",
        lambda t, p: f"{t:%b %d, %Y;%I:%M %p};{t + HOUR:%I:%M %p};{p}",
    ),
    "UTC beside local": (
        "datetime_beginning_utc,datetime_beginning_ept,pnode_id,pnode_name,total_lmp_da,version_nbr",
        lambda t, p: f"{utc(t):%m/%d/%Y %I:%M:%S %p},{t:%m/%d/%Y %I:%M:%S %p},51288,HUB,{p},1",
    ),
    "demand beside price": (
        "REGION,SETTLEMENTDATE,TOTALDEMAND,RRP,PERIODTYPE",
        lambda t, p: f"NSW1,{t:%Y/%m/%d %X},{7000 + p},{p},TRADE",
    ),
    "units in a second row": (
        "Datum (MEZ),Day Ahead Auktion\n,Preis (EUR/MWh)",
        lambda t, p: f"{t.isoformat(timespec='minutes')},{p}",
    ),
    "hour ending": (
        "Delivery Date,Hour Ending,Price",
        lambda t, p: f"{t:%m/%d/%Y},{t.hour + 1:02}:00,{p}",
    ),
    "24:00 with no hint": ("Date,Time,Price", lambda t, p: f"{t:%F},{t.hour + 1}:00,{p}"),
    "24:00 in the stamp": ("Time,Price", lambda t, p: f"{t:%F} {t.hour + 1}:00,{p}"),
    "00:00 for 24:00": ("Date,Time,Price", lambda t, p: f"{t:%F},{(t.hour + 1) % 24}:00,{p}"),
    "hours from 0": ("date\thour\tprice", lambda t, p: f"{t:%F}\t{t.hour}\t{p}"),
    "hours from 1": ("Data;Ora;PUN", lambda t, p: f"{t:%Y%m%d};{t.hour + 1};{comma(p)}"),
    "military hours": ("date,time,price", lambda t, p: f"{t:%F,%H%M},{p}"),
    "year, month and day apart": (
        "PRICES;",
        lambda t, p: f"{t:%Y;%m;%d};{t.hour + 1};{p};",
    ),
    "date only beside its first hour": (
        "Day,Hour,Price",
        lambda t, p: f"{'' if t.hour else t.date()},{t:%H:%M},{p}",
    ),
    "ISO range": ("t,p", lambda t, p: f"{t.isoformat()}/{(t + HOUR).isoformat()},{p}"),
    "features": ("t,hour,dayofweek,price", lambda t, p: f"{t},{t.hour},{t.day % 2},{p}"),
    "long preamble": ("a note\n" * 99 + "t;p", lambda t, p: f"{t};{p}"),
    "no header": ("", lambda t, p: f"{t:%F %X};{comma(p)}"),
    "no header, start and end": ("", lambda t, p: f"{t:%F %X},{t + HOUR:%F %X},{p}"),
    "pandas series": (",0", lambda t, p: f"{t},{p}"),
    "pandas index": (",time,NL", lambda t, p: f"{t.day * 24 + t.hour},{t},{p}"),
    "comments": ("# exported 2024-11-05, 12\n# time,price", lambda t, p: f"{t:%F %X},{p}"),
    "separator declared": ("sep=|\ntime|price", lambda t, p: f"{t:%F %X} | {p}"),
    "spaces": ("date time price", lambda t, p: f"{t:%F   %H:%M}  {p}"),
    "quoted decimal commas": ("time,price", lambda t, p: f'{t:%F %X},"{comma(p)}"'),
    "currency": ("time;price", lambda t, p: f"{t:%F %X};{comma(p).replace('-', '−')} €"),
    "accounts": ("time,price", lambda t, p: f"{t:%F %X}," + (f"${p}" if p > 0 else f"(${-p})")),
    "midnight left out": ("time,price", lambda t, p: f"{t:%F %H:%M},{p}".replace(" 00:00", "")),
    "Excel's day numbers": (
        "time,price",
        lambda t, p: f"{(t.tz_localize(None) - pd.Timestamp('1899-12-30')) / HOUR / 24:.5f},{p}",
    ),
}


@pytest.mark.parametrize("prices", [WINTER, SPRING, AUTUMN], ids=["winter", "spring", "autumn"])
@pytest.mark.parametrize("kind", EXPORTS)
def test_exports_need_no_options(kind, prices):
    top, row = EXPORTS[kind]
    assert_same(read([top, *lines(prices, row)]), prices)


@pytest.mark.parametrize(
    "spelling",
    [
        "%d.%m.%y %H.%M",
        "%d/%m/%y %H:%M",
        "%y-%m-%d %H:%M",
        "%d-%b-%y %H:%M",
        "%d%b%Y:%X",
        "%A, %d %B %Y %H:%M",
        "%a, %d %b %Y %X %z",
        "%B %d, %Y at %I %p",
        "%d. Januar %Y, %H:%M Uhr",
        "%d janv. %Y %Hh%M",
        "%Y%m%d%H%M",
        "%Y%m%d%H",
        "%Y%m%dT%H%M%S",
        "%Y-%m-%dT%X.000%z",
        "%Y年%m月%d日 %H:%M",
    ],
)
def test_date_spellings(spelling):
    rows = lines(WINTER, lambda t, p: f"{t.strftime(spelling)};{p}")
    assert_same(read(["time;price", *rows]), WINTER)


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_encodings(encoding, newline, tmp_path):
    path = tmp_path / "prices.txt"
    path.write_bytes(newline.join(["Zeit,Börse €", *plain()[1:]]).encode(encoding))
    assert_same(read_prices(path, "Börse €"), WINTER)


@pytest.mark.parametrize("kind", ["start and end columns", "pandas series", "hour ending"])
def test_newest_first_keeps_the_repeated_hour_in_order(kind):
    top, row = EXPORTS[kind]
    assert_same(read([top, *lines(AUTUMN, row)[::-1]]), AUTUMN)


def test_the_shipped_file_gives_the_shipped_table():
    table = daily(read_prices(dutch_prices_file()))
    np.testing.assert_allclose(table, dutch_prices(2022), atol=1e-9)


@pytest.mark.parametrize("name", ["{}", "Hour {}", "H{:02}", "{:02}:00"])
def test_a_row_for_each_day(name):
    top = ",".join(["Date", *(name.format(hour) for hour in range(1, 25)), "Average"])
    days = WINTER.groupby(WINTER.index.date)
    rows = [",".join(map(str, [day, *prices, prices.mean()])) for day, prices in days]
    assert_same(read([top, *rows]), WINTER)


def test_daily_can_be_saved_and_read_back():
    assert_same(read([daily(WINTER).to_csv()]), WINTER)


@pytest.mark.parametrize("step", ["h", "30min", "15min"])
@pytest.mark.parametrize("first", ["2024-03-30", "2024-10-26"])
def test_periods_counted_through_a_clock_change(first, step):
    prices = series(first, 3, step, "Europe/London")
    rows = lines(prices, lambda t, p: f"{t:%F},{(t - t.normalize()) // prices.index.freq + 1},{p}")
    rows = ["Date,Settlement Period,Price", *rows]
    assert_same(read(rows, timezone="Europe/London"), prices)
    with pytest.warns(UserWarning, match="Europe/Berlin; set timezone="):
        read(rows)


def test_times_that_look_like_ends():
    fives = series(step="5min")
    rows = plain(fives.shift(freq="5min"))
    with pytest.warns(UserWarning, match="marks="):
        assert_same(read(rows), fives)
    rows = plain(WINTER.shift(freq="h"))
    with pytest.raises(ValueError, match="marks='end'"):
        read(rows)
    assert_same(read(rows, marks="end"), WINTER)
    assert_same(read(rows, marks="start"), WINTER.shift(freq="h"))


@pytest.mark.parametrize("step", ["h", "15min"])
@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("first", ["2024-03-30", "2024-10-26"])
def test_ends_across_a_clock_change(first, order, step):
    prices = series(first, 3, step)
    assert_same(read(["Interval End,Price", *plain(prices.shift(freq=step))[1:][::order]]), prices)


@pytest.mark.parametrize(
    ("top", "row"),
    [
        ("Hour,Delivery Interval", lambda t: f"{t.hour + 1},{t.minute // 15 + 1}"),
        ("hour,minute", lambda t: f"{t.hour},{t.minute}"),
        ("Time", lambda t: f"{t:%H:%M} - {t + HOUR / 4:%H:%M}"),
    ],
)
def test_quarters_beside_a_date(top, row):
    prices = series("2024-10-26", 3, "15min")
    rows = lines(prices, lambda t, p: f"{t:%F},{row(t)},{p}")
    assert_same(read([f"Date,{top},Price", *rows]), prices)


@pytest.mark.parametrize(
    ("top", "row"),
    [
        ("from,price", lambda t, p: f"{utc(t):%FT%XZ},{p}"),
        ("Time (UTC),price", lambda t, p: f"{utc(t):%F %X},{p}"),
        ("timestamp,price", lambda t, p: f"{t.timestamp():.0f},{p}"),
        (
            "start_timestamp,end_timestamp,marketprice,unit",
            lambda t, p: f"{t.timestamp():.0f}000,{(t + HOUR).timestamp():.0f}000,{p},Eur/MWh",
        ),
    ],
)
def test_utc_stays_unless_a_zone_is_given(top, row):
    rows = [top, *lines(AUTUMN, row)]
    assert_same(read(rows), AUTUMN.tz_convert("UTC"))
    assert_same(read(rows, timezone="Europe/Berlin"), AUTUMN)


def beside_utc(prices, local, utc_marks):
    """Shuffled rows, with a `local` column and one in UTC for the starts or the ends."""
    step = pd.Timedelta(prices.index.freq)
    heading, spell = local
    shift = step * int(utc_marks == "End")
    rows = lines(prices, lambda t, p: f"{spell(t, step)},{utc(t + shift):%F %R},{p}")
    return [f"{heading},GMT {utc_marks},Price", *np.random.default_rng(0).permutation(rows)]


STARTS = "Time", lambda t, step: f"{t:%F %R}"
ENDS = "Time", lambda t, step: f"{t + step:%F %R}"
NAMED_ENDS = "Local end", ENDS[1]
HOUR_ENDING = "Date,HE", lambda t, step: f"{t:%F},{25 if t.fold else t.hour + 1}"
CHANGES = {
    "Chicago, spring": ("2024-03-09", "America/Chicago"),
    "Chicago, autumn": ("2024-11-02", "America/Chicago"),
    "Berlin, spring": ("2024-03-30", "Europe/Berlin"),
    "London, spring": ("2024-03-30", "Europe/London"),
    "London, autumn": ("2024-10-26", "Europe/London"),
    "Helsinki, autumn": ("2024-10-26", "Europe/Helsinki"),
}


@pytest.mark.parametrize("change", CHANGES)
@pytest.mark.parametrize(
    ("local", "utc_marks", "step"),
    [
        (STARTS, "Start", "h"),
        (STARTS, "End", "h"),
        (ENDS, "End", "h"),
        (ENDS, "Start", "15min"),
        (NAMED_ENDS, "Start", "h"),
    ],
)
def test_utc_settles_the_order_and_the_ends(local, utc_marks, step, change):
    first, zone = CHANGES[change]
    prices = series(first, 2, step, zone)
    rows = beside_utc(prices, local, utc_marks)
    assert_same(read(rows), prices)
    assert_same(read(rows, timezone=zone), prices)


@pytest.mark.parametrize("utc_marks", ["Start", "End", "Time"])
@pytest.mark.parametrize("first", ["2024-03-09", "2024-11-02"])
def test_utc_places_hour_25(first, utc_marks):
    prices = series(first, 3, zone="America/Chicago")
    rows = beside_utc(prices, HOUR_ENDING, utc_marks)
    assert_same(read(rows, timezone="America/Chicago"), prices)


@pytest.mark.parametrize("local", [STARTS, ENDS])
@pytest.mark.parametrize("utc_marks", ["Start", "End"])
def test_utc_settles_part_of_a_day(local, utc_marks):
    quarters = series(step="15min")[9:20]
    assert_same(read(beside_utc(quarters, local, utc_marks)), quarters)
    rows = beside_utc(WINTER[9:20], local, utc_marks)
    assert_same(read(rows, timezone="Europe/Berlin"), WINTER[9:20])


@pytest.mark.parametrize("name", ["Auction start (UTC)", "Updated (UTC)"])
def test_a_utc_column_of_something_else_settles_nothing(name):
    def other(t):
        return t.normalize() if "Auction" in name else t - 2 * t.hour * HOUR

    rows = [f"time,{name},price", *lines(WINTER, lambda t, p: f"{t:%F %R},{other(t):%F %R},{p}")]
    assert_same(read(rows, timezone="Europe/Berlin"), WINTER)


@pytest.mark.parametrize("prices", [SPRING, AUTUMN], ids=["spring", "autumn"])
@pytest.mark.parametrize("timezone", [None, "Europe/Berlin"])
def test_ends_with_offsets(prices, timezone):
    rows = ["end,price", *lines(prices, lambda t, p: f"{t + HOUR},{p}")]
    assert_same(read(rows, timezone=timezone), prices)


@pytest.mark.parametrize("step", ["30min", "15min", "5min"])
@pytest.mark.parametrize("first", [0, 1])
def test_periods_under_an_unknown_heading(step, first):
    prices = series(step=step)
    rows = lines(
        prices, lambda t, p: f"{t:%F},{(t - t.normalize()) // prices.index.freq + first},{p}"
    )
    assert_same(read(["date,slot,price", *rows]), prices)


def test_numbered_days_are_not_half_hours():
    prices = series(days=48, step="D")
    rows = [f"{n},{time:%F},{price}" for n, (time, price) in enumerate(prices.items(), 1)]
    assert_same(read(["n,date,price", *rows]), prices)


def test_offsets_west_of_greenwich():
    prices = series("2024-11-02", 3, zone="America/Chicago")
    assert_same(read(["t,p", *lines(prices, lambda t, p: f"{t},{p}")]), prices)


def test_mixed_offsets_need_a_zone():
    rows = ["t,p", *lines(WINTER, lambda t, p: f"{utc(t) if t.hour == 5 else t},{p}")]
    with pytest.raises(ValueError, match="timezone="):
        read(rows)
    assert_same(read(rows, timezone="Europe/Berlin"), WINTER)


def workbook(**sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        page = book.create_sheet(name)
        for row in rows:
            page.append(row)
    book.save(file)
    return file


def test_workbooks():
    prices = WINTER + 100.001
    rows = lines(prices, lambda t, p: [None, t.date(), datetime.timedelta(hours=t.hour + 1), p])
    rows = [["Prices"], [], [None, "Date", "Time", "Price"], *rows]
    assert_same(read_prices(workbook(Notes=[["In EUR/MWh"]], NL=rows)), prices)
    two = workbook(NL=rows, BE=lines(WINTER, lambda t, p: [t.tz_localize(None), p]))
    with pytest.raises(ValueError, match="sheet=: 'NL', 'BE'"):
        read_prices(two)
    assert_same(read_prices(two, sheet="BE"), WINTER)
    with pytest.raises(ValueError, match="sheet='FR'.*'NL'"):
        read_prices(two, sheet="FR")


def test_several_price_columns():
    rows = ["time;NL [€/MWh];BE;FR", *lines(WINTER, lambda t, p: f"{t};{p};{p + 1};-")]
    with pytest.raises(ValueError, match=r"column=: 'NL \[€/MWh\]', 'BE'$"):
        read(rows)
    assert_same(read(rows, "nl"), WINTER)
    with pytest.raises(ValueError, match="'FR' holds no prices"):
        read(rows, "FR")
    with pytest.raises(ValueError, match="column: 'DE' is not among"):
        read(rows, "DE")


def test_several_zones():
    rows = lines(AUTUMN, lambda t, p: f"{t:%F %X},{t:%Z},West,{p}\n{t:%F %X},{t:%Z},East,7")
    rows = ["time,clock,name,price", *rows]
    with pytest.raises(ValueError, match="where={'name': 'West'}"):
        read(rows)
    assert_same(read(rows, where={"name": "West"}), AUTUMN)
    with pytest.raises(ValueError, match="never 'North', only 'West', 'East'"):
        read(rows, where={"name": "North"})


@pytest.mark.parametrize("slip", ["WEST", "West.", "Ｗｅｓｔ"])
def test_a_slip_in_a_zones_name_loses_no_row(slip):
    rows = ["time,zone,price", *lines(WINTER, lambda t, p: f"{t},{'West' if t.hour else slip},{p}")]
    assert_same(read(rows, where={"zone": "West"}), WINTER)


def test_local_days_and_hours_as_a_spreadsheet_saves_them():
    rows = lines(WINTER, lambda t, p: f"{utc(t)},{45291 + t.day},{t.hour + 1.0},{p}")
    with pytest.warns(UserWarning, match="words in place of a time: 50"):
        assert_same(read(["start,OPR_DT,OPR_HR,price", *rows, "Total,,600,906"]), WINTER)


def test_zones_that_follow_each_other():
    with pytest.raises(ValueError, match="where="):
        read(["time,area,price", *lines(WINTER, lambda t, p: f"{t},NO{t.day},{p}")])


def test_two_local_clocks():
    rows = ["Oslo,Helsinki,price", *lines(WINTER, lambda t, p: f"{t:%F %X},{t + HOUR:%F %X},{p}")]
    with pytest.raises(ValueError, match="time="):
        read(rows)
    assert_same(read(rows, time="Oslo"), WINTER)


def test_day_and_month():
    def slashes(prices):
        return lines(prices, lambda t, p: f"{t:%d/%m/%Y %H:%M},{p}")

    one_day = series("2024-02-03", 1)
    with pytest.raises(ValueError, match="2024-02-03 or 2024-03-02; set dayfirst="):
        read(slashes(one_day))
    assert_same(read(slashes(one_day), dayfirst=True), one_day)
    assert_same(read(slashes(one_day), dayfirst=False), series("2024-03-02", 1))
    assert_same(read(slashes(series("2024-02-03"))), series("2024-02-03"))
    with pytest.warns(UserWarning, match="dayfirst="):  # or the first of each month
        read(slashes(series("2024-01-01")))


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["1.234,5", "12"], [1234.5, 12]),
        (["1,234.5", "1,234"], [1234.5, 1234]),
        (["1 234,5", "1,234"], [1234.5, 1.234]),
        (["1'234.5", "1e-2"], [1234.5, 0.01]),
        (["0,123", "5,5-"], [0.123, -5.5]),
    ],
)
def test_numbers(cells, values):
    assert list(read(f"2024-01-15 0{n}:00;{cell}" for n, cell in enumerate(cells))) == values


@pytest.mark.parametrize("cell", ["1,234", "1.234"])
def test_thousands_or_decimals(cell):
    rows = ["2024-01-15 00:00;987", f"2024-01-15 01:00;{cell}"]
    with pytest.raises(ValueError, match="line 2.*decimal="):
        read(rows)
    assert list(read(rows, decimal=cell[1])) == [987, 1.234]


@pytest.mark.parametrize("line", [2, 10, 49])
@pytest.mark.parametrize(
    "damage",
    [
        "2024-02-30 08:00,1",
        "2024-01-20 25:00,1",
        "2024-01-20 8:0O,1",
        ",1",
        "2024-01-20 08:00,1O.5",
        "2024-01-20 08:00,inf",
        "2024-01-20 08:00,1,5",
        '2024-01-20 08:00,"1,5"',
        "2024-01-15 20:00,999",
    ],
)
def test_a_damaged_line_is_named(damage, line):
    rows = plain()
    rows[line - 1] = damage
    with pytest.raises(ValueError, match=rf"lines? (\d+ and )?{line}\b"):
        read(rows)


def test_an_unclosed_quote():
    rows = plain()
    rows[5] = rows[5].replace(",", ',"')
    with pytest.raises(ValueError, match="line 6.*quotation"):
        read(rows)


def test_totals_notes_and_overlapping_downloads():
    assert_same(read([*plain(WINTER[:9]), "", *plain(WINTER[9:]), "Source: us", "*"]), WINTER)
    with pytest.warns(UserWarning, match="words in place of a time: 50"):
        assert_same(read([*plain(), "Average,18.9"]), WINTER)
    with pytest.warns(UserWarning, match="words in place of a time: 11"):  # a second table
        read([*plain(WINTER[:9]), "time,gas", *plain(WINTER[9:])[1:]])
    with pytest.warns(UserWarning, match="repeat an earlier"):
        assert_same(read([*plain(), *plain(WINTER[24:])]), WINTER)
    assert len(read(plain(AUTUMN * 0))) == 73


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b"time,price\n", "no rows"),
        (b"time,Load (MW)\n2024-01-15 00:00,5", "column="),
        (b"date,hour,price\n2024-01-15,3,5\n2024-01-15,4,6", "marks="),
        (b"\xd0\xcf\x11\xe0", "xlsx"),
        (b"PK\x03\x04", "damaged"),
        (b'[{"time": "2024-01-15 00:00", "price": 5}]', "JSON.*not read"),
        (b"<?xml version='1.0'?>\n<prices/>", "XML.*not read"),
        (b"time,note\n2024-01-15 00:00,5\n2024-01-15 00:00,6", "different prices[^=]*$"),
        (bytes(range(256)), "not text"),
    ],
)
def test_refusals(content, message):
    with pytest.raises(ValueError, match=message):
        read_prices(io.BytesIO(content))


@pytest.mark.parametrize(
    "name", ["where", "dayfirst", "marks", "timezone", "decimal", "encoding", "time"]
)
def test_a_bad_option_is_named(name):
    with pytest.raises((ValueError, TypeError), match=name):
        read(plain(), **{name: "nonsense"})


def test_the_size_limit(tmp_path):
    path = tmp_path / "huge.csv"
    with path.open("wb") as file:
        file.truncate(100_000_001)
    with pytest.raises(ValueError, match="100 MB.*max_megabytes="):
        read_prices(path)
    with pytest.raises(ValueError, match="max_megabytes="):
        read(plain(), max_megabytes=0.001)
    with pytest.raises(ValueError, match="max_megabytes="):  # small only while it is packed
        read_prices(workbook(A=[[0] * 100] * 100), max_megabytes=0.1)


def test_daily_averages_quarters_and_the_repeated_hour():
    quarters = series("2024-10-27", 1, "15min")
    hours = quarters.to_numpy().reshape(25, 4).mean(axis=1)
    expected = [[*hours[:2], hours[2:4].mean(), *hours[4:]]]
    np.testing.assert_allclose(daily(read(plain(quarters))), expected)
    np.testing.assert_allclose(daily(quarters), expected)


@pytest.mark.parametrize(
    ("day", "zone", "hour"),
    [
        ("2024-03-31", "Europe/London", 1),
        ("2024-03-31", "Europe/Helsinki", 3),
        ("2024-03-10", "America/Chicago", 2),
        ("2024-10-06", "Australia/Sydney", 2),
    ],
)
def test_daily_fills_the_skipped_hour(day, zone, hour):
    prices = series(day, 1, zone=zone).to_numpy()
    expected = np.insert(prices, hour, prices[hour - 1 : hour + 1].mean())
    np.testing.assert_allclose(daily(series(day, 1, zone=zone)), [expected])


@pytest.mark.parametrize(("step", "gap"), [("h", 26), ("15min", 105), ("h", slice(24, 48))])
def test_daily_drops_and_names_an_incomplete_day(step, gap):
    prices = series(days=3, step=step)
    with pytest.warns(UserWarning, match="incomplete days: 2024-01-16$"):
        assert list(daily(prices.drop(prices.index[gap])).index.day) == [15, 17]


def test_daily_takes_a_change_from_hours_to_quarters():
    assert daily(pd.concat([WINTER, series("2024-01-17", 1, "15min")])).shape == (3, 24)


def test_daily_with_nothing_to_keep():
    with warnings.catch_warnings(action="ignore"):
        assert daily(WINTER[:5]).shape == daily(WINTER * np.nan).shape == (0, 24)
    with pytest.raises(TypeError, match="prices"):
        daily(WINTER.to_numpy())
