"""Made-up circulars of the family: each is a text, with the data that it was written from."""

from datetime import date, timedelta
from decimal import Decimal

from hypothesis import strategies as st

CENT = Decimal("0.01")
symbols = st.text("ABCDEFGHIJKLMNOPQRSTUVWXYZ", min_size=2, max_size=5).filter(
    lambda symbol: symbol not in {"LEAP", "LEAPS", "AND", "ALL", "APR", "OEPW", "CBOE", "NA", "NONE", "BID"}
)
widths = st.integers(1, 900).map(lambda nickels: Decimal(nickels * 5) / 100)
multiples = st.sampled_from(["1.5", "2", "2.25", "3", "10"])
edge_lists = st.lists(st.integers(1, 2500), min_size=1, max_size=9, unique=True).map(sorted)


def spelled(day, year=True):
    return f"{day:%B} {day.day}, {day.year}" if year else f"{day:%B} {day.day}"


def listed(names):
    if len(names) == 1:
        return names[0]
    return f"{', '.join(names[:-1])} and {names[-1]}"


@st.composite
def tier_cells(draw):
    edges = [(edge, draw(st.booleans())) for edge in draw(edge_lists)]
    tiers, clauses = [], []
    for low, high in zip([None, *edges], [*edges, None], strict=True):
        tier, words = {"width": draw(widths)}, []
        if low:
            tier["from" if low[1] else "above"] = low[0]
            words.append(f"is {'at least' if low[1] else 'more than'} ${low[0]:,}")
        if high:
            tier["below" if high[1] else "through"] = high[0]
            words.append(f"{'is less than' if high[1] else 'does not exceed'} ${high[0]:,}")
        tiers.append(tier)
        clauses.append(
            f"${tier['width']:.2f} {draw(st.sampled_from(['if', 'where']))} the bid {' but '.join(words)}"
        )
    return draw(st.sampled_from([", ", " ", ", and ", "; "])).join(clauses), {"tiers": tiers}


@st.composite
def cells(draw, row):
    form = draw(st.sampled_from(["tiers", "flat", "unless", "multiple"]))
    width, wider, multiple, edge = draw(widths), draw(widths), draw(multiples), draw(st.integers(1, 999))
    if form == "flat":
        return f"${width}", {"width": width}
    if form == "unless":
        words = f"${width} wide, unless the bid is more than ${edge}, in which case it is ${wider} wide."
        return words, {"tiers": [{"through": edge, "width": width}, {"above": edge, "width": wider}]}
    if form == "multiple":
        words = draw(st.sampled_from([f"Row {row} Column 1", f"Column 1 Row {row}"]))
        return f"{multiple}x {words}", {"multiple": multiple, "of": 1}
    return draw(tier_cells())


@st.composite
def heads(draw, chain):
    issued = draw(st.dates(date(2005, 1, 1), date(2040, 1, 1)))
    number, replaces = (f"{draw(st.sampled_from(['RG', 'IC', 'C2-']))}{issued:%y}-{n:03}" for n in (12, 7))
    lines = [
        f"Regulatory Circular {number}",
        "",
        f"DATE: {spelled(issued)}",
        "",
        f"This circular replaces {replaces}",
        "",
    ]
    return lines, {"format": 1, "chain": chain, "number": number, "replaces": replaces, "issued": issued}


@st.composite
def width_circulars(draw):
    lines, data = draw(heads("widths"))
    pool = draw(st.lists(symbols, min_size=12, max_size=12, unique=True))
    later = data["issued"] + timedelta(days=draw(st.integers(1, 120)))
    columns, headings, named, dated = [{"default": True}], [], [], draw(st.booleans())
    for at in range(draw(st.integers(0, 3))):
        classes = [pool.pop() for _ in range(draw(st.integers(1, 3)))]
        column = {"classes": classes, "leaps": False, "groups": []}
        names = list(classes)
        if at == 0:
            column["leaps"] = True
            names.insert(0, "LEAPS")
        elif at == 1:
            column["groups"] = ["UltraLong"]
            names.append("UltraLongs")
        columns.append(column)
        headings.append(listed(names))
        named += names
    headings.insert(0, f"All classes excluding {listed(named)}" if named else "All classes")
    rows = {
        "A": ["A", "Opening Rotation & Open Outcry Quote Widths"],
        "B": ["B", "Intraday Electronic Quoting Widths"],
    }
    for column in columns:
        for row, line in rows.items():
            words, column.setdefault("rows", {})[row] = draw(
                tier_cells() if "default" in column else cells(row)
            )
            line.append(words)
    if draw(st.booleans()):
        multiple, others = (
            draw(multiples),
            listed([str(n + 1) for n in range(len(columns))]).replace("and", "or"),
        )
        columns.append({"breaker": True, "rows": {row: {"multiple": multiple} for row in rows}})
        headings.append("Short Sale Circuit Breaker in Effect")
        for row, line in rows.items():
            line.append(f"{multiple}x Row {row} Column {others}, as applicable")
    if draw(st.booleans()):
        relieved, multiple = pool[: draw(st.integers(1, 3))], draw(multiples)
        cycle = later + timedelta(days=40)
        lines += [f"Relief is granted from {spelled(later, False)} through the {cycle:%B %Y} cycle.", ""]
        lines += ["\tClass\tRelief For Near Term Options\tRelief for LEAPS Options"]
        lines += [f"{at}\t{symbol}\t{multiple}x*\t$20*" for at, symbol in enumerate(relieved, 1)]
        lines += ["", "*Relief applies to electronic quotes only.", ""]
        amounts = {"near": {"multiple": multiple}, "leaps": {"width": 20}}
        terms = [{"phases": ["electronic"], "series": series, **amount} for series, amount in amounts.items()]
        data["relief"] = [{"classes": relieved, "starts": later, "through": f"{cycle:%Y-%m}", "terms": terms}]
    numbers = [str(at + 1) for at in range(len(columns))]
    lines += map("\t".join, [["", "", *numbers], ["", "", *headings], *rows.values()])
    if dated and named:
        symbol = columns[1]["classes"][0]
        columns[1]["classes"][0] = {"symbol": symbol, "starts": later}
        lines += ["", f"*{symbol} is effective {spelled(later)}."]
    return "\n".join(lines), data | {"tables": {"width": {"columns": columns}}}


@st.composite
def band_circulars(draw):
    lines, data = draw(heads("bands"))
    pool = draw(st.lists(symbols, min_size=6, max_size=6, unique=True))
    data["tables"] = {}
    for kind in ("apr", "oepw"):
        columns = [{"classes": pool[at : at + 3]} for at in range(0, 3 * draw(st.integers(0, 2)), 3)]
        headings = [*(", ".join(column["classes"]) for column in columns), "All Other Classes"]
        columns.append({"default": True})
        lines += [f"The {kind.upper()} is based on the table below:", "", "\t".join(["Bid Price", *headings])]
        edges = [(Decimal(edge), draw(st.booleans())) for edge in draw(edge_lists)]
        for low, high in zip([(Decimal(0), True), *edges], [*edges, None], strict=True):
            first = low[0] if low[1] else low[0] + CENT
            bids = f"{first:.2f} – {high[0] - CENT if high[1] else high[0]:.2f}" if high else f">={first:.2f}"
            figures = [draw(widths) for _ in columns]
            lines.append("\t".join([bids, *(f"{figure:.2f}".removeprefix("0") for figure in figures)]))
            for column, figure in zip(columns, figures, strict=True):
                tier = {"below" if high[1] else "through": high[0]} if high else {}
                column.setdefault("rows", {"all": {"tiers": []}})["all"]["tiers"].append(
                    tier | {"width": figure}
                )
        lines.append("")
        data["tables"][kind] = {"columns": columns}
    return "\n".join(lines), data


circulars = st.one_of(width_circulars(), band_circulars())
