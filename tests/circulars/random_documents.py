"""Hypothesis strategies for circulars and notices of every shape. Nearly all that they give validates."""

from datetime import date

from hypothesis import strategies as st

from tests.exchanges import EVERY_PHASE

# SPX is an index, SPXW its root, UVXY in a group, and ZZZQ not in the directory.
SYMBOLS = ["IBM", "KO", "SPX", "SPXW", "UVXY", "ZZZQ"]
# One under the bundled circulars, and some around the tests' today, March 5, 2040, with a Saturday.
DAYS = [date(2013, 3, 4), date(2040, 3, 1), date(2040, 3, 5), date(2040, 3, 10), date(2040, 4, 20)]

text = st.sampled_from(["Plain", "<b>=1+1</b> & “é” 株", "x" * 150])
flag = st.booleans()


def some(values, least=1, most=3):
    return st.lists(st.sampled_from(values), min_size=least, max_size=most, unique=True)


def days_from(first):
    return st.sampled_from([day for day in DAYS if day >= first])


def fields(required=None, **optional):
    return st.fixed_dictionaries(required or {}, optional=optional)


width = st.sampled_from(["0.0001", "0.25", "5", "40", "9999"])
multiple = st.sampled_from(["1", "1.5", "2", "20"])
tiers = st.builds(
    lambda edge, low, high: [{edge: "2", "width": low}, {"width": high}],
    st.sampled_from(["below", "through"]),
    width,
    width | st.just("no limit"),
)
by_bid = st.one_of(fields({"width": width}), fields({"tiers": tiers}), st.just({"no_limit": True}))
percentage = st.just({"percent": "100", "min": "5", "max": "10"})


@st.composite
def tables(draw, kind, first_day, needs_default):
    table = draw(fields(caveats=st.lists(text, max_size=1)))
    rows = ["all"]
    if kind == "width":
        phases = draw(some(EVERY_PHASE, most=4))
        cut = draw(st.integers(1, len(phases)))
        table["phases"] = {
            row: served for row, served in [("A", phases[:cut]), ("B", phases[cut:])] if served
        }
        rows = list(table["phases"])
    day = days_from(first_day)
    member = st.sampled_from(SYMBOLS) | fields({"symbol": st.sampled_from(SYMBOLS)}, starts=day)
    member |= fields({"symbol": st.sampled_from(SYMBOLS), "through": day})
    role = fields({"classes": st.lists(member, min_size=1, max_size=2)}) | st.just({"groups": ["UltraLong"]})
    if kind == "width":
        role |= st.just({"leaps": True})
    columns = [dict(each) for each in draw(st.lists(role, max_size=2))]
    if needs_default or not columns or draw(flag):
        columns.insert(0, {"default": True})
    for index, column in enumerate(columns):
        cell = by_bid | percentage if kind == "apr" else by_bid
        if index:
            cell |= fields({"multiple": multiple, "of": st.integers(1, index)})
        column |= draw(fields({"rows": fields(dict.fromkeys(rows, cell))}, starts=day))
    if kind == "width" and draw(flag):
        cells = fields(dict.fromkeys(rows, fields({"multiple": multiple})))
        columns.append(draw(fields({"breaker": st.just(True), "rows": cells}, starts=day)))
    return table | {"columns": columns}


@st.composite
def entries(draw, chain, first_day, last_day):
    starts = draw(days_from(first_day).filter(lambda day: day <= (last_day or day)))
    ends = days_from(starts).filter(lambda day: day <= (last_day or day))
    if not last_day:
        ends |= st.just("2040-06")
    entry = draw(fields({"starts": st.just(starts)}, through=ends))
    if draw(flag):
        entry |= draw(fields({"classes": some(SYMBOLS)}, previous=width))
    else:
        entry |= draw(fields({"all_classes": st.just(True)}, except_classes=some(SYMBOLS)))
    if chain == "notices" and "classes" in entry and draw(st.integers(0, 4)) == 4:
        return entry | {"unstated": True}
    amount = by_bid | fields({"multiple": st.sampled_from(["1.5", "2", "20"])}, stacks=flag)
    entry["terms"] = []
    for table in draw(some(["apr", "oepw"] if chain == "bands" else ["width", "apr", "oepw"])):
        scope = {"table": table}
        if table == "width":
            series = st.sampled_from(["all", "near", "leaps"])
            scope = draw(fields({"phases": some(EVERY_PHASE, most=4)}, series=series))
        entry["terms"].append(scope | draw(amount))
    return entry


@st.composite
def documents(draw):
    """A document's data, without its number and exchange. `replaces` says only whether it replaces one."""
    chain = draw(st.sampled_from(["widths", "bands", "notices"]))
    first_day = draw(st.sampled_from(DAYS))
    data = {"format": 3, "chain": chain, "issued": first_day}
    if draw(flag):
        data |= {"issued": draw(st.sampled_from(DAYS)), "effective": first_day}
    data |= draw(fields(subject=text, notes=st.lists(text), unlisted_relief_through=days_from(first_day)))
    action = draw(st.sampled_from(["", "change", "replace", "roll_over"])) if chain == "notices" else ""
    if action in ("replace", "roll_over") or draw(flag):
        data["through"] = draw(days_from(first_day))
    entry = entries(chain, first_day, data.get("through"))
    if chain == "notices":
        data["relief"] = draw(st.lists(entry, min_size=0 if action == "roll_over" else 1, max_size=2))
        if action:
            data |= {"list": action} | draw(fields(removed=st.just(["AAPL"]), keeps_wider=flag))
        return data
    data["replaces"] = draw(flag)
    if draw(flag):
        data["days"] = draw(some([day for day in DAYS if first_day <= day <= data.get("through", day)]))
    else:
        data["relief"] = draw(st.lists(entry, max_size=1))
    kinds = ["width"] if chain == "widths" else draw(some(["apr", "oepw"]))
    data["tables"] = {kind: draw(tables(kind, first_day, "days" not in data)) for kind in kinds}
    return data
