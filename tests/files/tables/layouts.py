"""Ways of writing a table, as people and programs do. Each takes a Drawn and gives a text."""

from attrs import frozen

VOCABULARIES = [
    ("amount", ["Mill", "Dairy", "Forge", "Quarry", "Kiln"], "t", "Total income", "#"),
    ("Geld", ["Werk A", "Werk B", "Werk C", "Werk D", "Werk E"], "Mio", "Zusammen", "Lfd"),
    ("Средства", ["Цех 1", "Цех 2", "Цех 3", "Цех 4", "Цех 5"], "млн", "Общий доход", "№"),
    ("设备", ["甲", "乙", "丙", "丁", "戊"], "台", "总计", "行"),
    ("Raha", ["E1", "E2", "E3", "E4", "E5"], "kpl", "Yhteensä", "Rivi"),
    ("x", ["f1(x)", "f2(x)", "f3(x)", "f4(x)", "f5(x)"], "u", "F", "i"),
]


@frozen
class Drawn:
    amounts: list[int]
    incomes: list[list[str]]  # a row for each enterprise
    corner: str
    names: list[str]
    unit: str
    total: str
    count: str

    @property
    def columns(self):
        return turned(self.rows)

    @property
    def rows(self):
        return [
            [self.corner, *self.amounts],
            *([n, *row] for n, row in zip(self.names, self.incomes, strict=True)),
        ]


def drawn(rng):
    corner, names, *words = rng.choice(VOCABULARIES)
    n, size, step = rng.randint(2, 5), rng.randint(3, 6), rng.choice([1, 2, 5, 10, 50])
    zero, tenths = rng.random() < 0.3, rng.choice([1, 1, 10])

    def row():
        cells = sorted(rng.randint(2, 40 * tenths) for _ in range(size))
        return ["0"] * zero + [f"{c / tenths:g}" for c in cells]

    return Drawn(
        [j * step for j in range(not zero, size + 1)],
        [row() for _ in range(n)],
        corner,
        names[:n],
        *words,
    )


def turned(rows):
    return [list(line) for line in zip(*rows, strict=True)]


def joined(rows, sign=","):
    return "".join(sign.join(map(str, row)) + "\n" for row in rows)


def padded(rows):
    widths = [max(len(str(cell)) for cell in column) for column in zip(*rows, strict=True)]
    return joined(
        [[str(c).rjust(w) for c, w in zip(row, widths, strict=True)] for row in rows], "  "
    )


def counted(rows, corner, start):
    return [[corner, *rows[0]], *([i, *row] for i, row in enumerate(rows[1:], start))]


def with_units(t, gap):
    return [[t.corner, *(f"{x}{gap}{t.unit}" for x in t.amounts)], *t.rows[1:]]


def with_total(t):
    sums = [f"{sum(map(float, cells)):g}" for cells in turned(t.incomes)]
    return [*t.rows, [t.total, *sums]]


def long(t):
    return [
        [n, x, y]
        for n, row in zip(t.names, t.incomes, strict=True)
        for x, y in zip(t.amounts, row, strict=True)
    ]


def quoted(rows):
    return [[f'"{cell}"' for cell in rows[0][1:]], *([f'"{row[0]}"', *row[1:]] for row in rows[1:])]


def steps(t):
    return t.amounts[-1] // (t.amounts[1] - t.amounts[0])


CLEAN = {
    "columns": lambda t: joined(t.columns),
    "rows": lambda t: joined(t.rows, ";"),
    "tabs": lambda t: joined(t.columns, "\t"),
    "padded columns": lambda t: padded(t.columns),
    "padded rows": lambda t: padded(t.rows),
    "titled": lambda t: "Table 2\n" + joined(t.columns) + "\nSource: a book of 1985\n",
}
# These have one reading, which must be found.
PLAIN = {
    "single spaces": lambda t: joined(t.columns, " "),
    "single spaces, rows": lambda t: joined(t.rows, " "),
    "no corner": lambda t: joined([t.names, *t.columns[1:]], " "),
    "no corner, rows": lambda t: joined([t.amounts, *t.rows[1:]], " "),
    "wordy corner": lambda t: joined([["Number of crews", *t.amounts], *t.rows[1:]], " "),
    "runs of tabs": lambda t: "".join(
        "".join(f"{c}" + "\t" * (1 + (len(str(c)) < 3)) for c in r).strip() + "\n"
        for r in t.columns
    ),
    "tabs and spaces": lambda t: (
        joined(t.columns[:2], "\t") + joined(t.columns[2:3], " ") + joined(t.columns[3:], "\t")
    ),
    "units": lambda t: joined(turned(with_units(t, " "))),
    "units, rows": lambda t: joined(with_units(t, " ")),
    "units and spaces": lambda t: joined(turned(with_units(t, " ")), " "),
    "units and spaces, rows": lambda t: joined(with_units(t, ""), " "),
    "full width": lambda t: (
        joined(t.columns[:1])
        + joined(t.columns[1:]).translate({d: d + 0xFEE0 for d in range(48, 58)})
    ),
    "long": lambda t: joined([["who", t.corner, "y"], *long(t)]),
    "long, by amount": lambda t: joined(
        sorted(([x, n, y] for n, x, y in long(t)), key=lambda r: r[0]), ";"
    ),
    "write.table": lambda t: joined(quoted(counted(t.columns, "", 1)), " "),
    "indexed frame": lambda t: padded(
        [["", *t.names], [t.corner, *[""] * len(t.names)], *t.columns[1:]]
    ),
    "totals below": lambda t: joined(
        [*t.columns, [t.total, *(f"{sum(map(float, r)):g}" for r in t.incomes)]]
    ),
    "size line": lambda t: joined([[len(t.names), steps(t)], *t.incomes], " "),
    "a label and a number": lambda t: "Sheet,2\n" + joined(t.columns),
    "html": lambda t: (
        "<table>"
        + "".join("<tr><td>" + "</td><td>".join(map(str, r)) for r in t.columns)
        + "</table>"
    ),
    "latex": lambda t: (
        "\\begin{tabular}{r}\n"
        + joined(t.columns, " & ").replace("\n", " \\\\\n")
        + "\\end{tabular}"
    ),
    "list": lambda t: str(t.columns),
}
# These may have a second one.
AMBIGUOUS = {
    "pandas": lambda t: joined(counted(t.columns, "", 0)),
    "pandas twice": lambda t: joined(counted(t.columns, "Unnamed: 0", 0)),
    "pandas printed": lambda t: padded(counted(t.columns, "", 0)),
    "write.csv": lambda t: joined(counted(t.columns, '""', 1)),
    "row numbers": lambda t: joined(counted(t.columns, t.count, 1)),
    "numbered names": lambda t: joined(counted(t.rows, t.count, 1)),
    "numbered columns": lambda t: joined(
        [t.columns[0], range(1, len(t.names) + 2), *t.columns[1:]], ";"
    ),
    "numbers for names": lambda t: joined(
        [[t.corner, *range(1, len(t.names) + 1)], *t.columns[1:]]
    ),
    "numbers beside units": lambda t: joined(
        [with_units(t, "")[0][1:], *([i, *r] for i, r in enumerate(t.incomes, 1))], " "
    ),
    "no header": lambda t: joined(t.columns[1:], " "),
    "bare rows": lambda t: joined(t.incomes, " "),
    "bare columns": lambda t: joined(turned(t.incomes)),
    "no amounts": lambda t: joined([t.names, *turned(t.incomes)]),
    "no amounts, rows": lambda t: joined(t.rows[1:], " "),
    "a total": lambda t: joined(turned(with_total(t))),
    "a total, rows": lambda t: joined(with_total(t)),
    "a budget beside": lambda t: joined(
        [[*r, "", c] for r, c in zip(t.columns, ["Stock", 30, *[""] * 9], strict=False)]
    ),
    "a remark beside": lambda t: joined(
        [
            [*r, "", *c]
            for r, c in zip(t.columns, [["", ""], ["Stock", 3], *[["", ""]] * 9], strict=False)
        ]
    ),
    "working beside": lambda t: joined([[*r, "", *r[:2]] for r in t.columns]),
}
