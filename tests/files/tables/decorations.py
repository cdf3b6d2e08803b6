"""A table in each format, decorated at random as people decorate it.

A harmless decoration must simply be read. A hazard puts into the file a number that is no part of
the table, and may get a warning instead.
"""

import io

import xlsxwriter
from attrs import frozen

HAZARDS = ("footnote", "correction", "cancelled row", "commented row", "stacked", "unknown")


@frozen
class Plan:
    """The rows to write, with the hazard and the place of the income that it strikes."""

    rows: list[list[str]]
    hazard: str | None
    place: tuple[int, int]
    extra: list[str]  # a row that is not meant
    caption: str | None

    def cells(self, rng, harmless, hazards):
        """Each cell in one of the harmless forms, but for the one with the hazard."""

        def dressed(text, place):
            if place == self.place and self.hazard in hazards:
                return rng.choice(hazards[self.hazard]).replace("@", text)
            return rng.choice(harmless).replace("@", text) if rng.random() < 0.3 else text

        return [
            [dressed(text, (r, c)) for c, text in enumerate(row)] for r, row in enumerate(self.rows)
        ]

    def with_extra(self, rng, lines, line, forms):
        """The lines with the extra row somewhere below the header, if that is the hazard."""
        if self.hazard not in forms:
            return lines
        at = rng.randint(1, len(lines))
        return [*lines[:at], rng.choice(forms[self.hazard]).replace("@", line), *lines[at:]]


def html(plan, rng):
    harmless = ["<b>@</b>", "<em>@</em>", "<span style='color: red'>@</span>", "<p>@</p>"]
    harmless += ["&nbsp;@", "\n  @\n", "<font size=2>@</font>", "<div align=right>@<br></div>"]
    hazards = {
        "footnote": ["@<sup>1</sup>", "<sup>2</sup>@", "@<a href='#n'>3</a>"],
        "correction": ["<del>95</del> @", "<s>9</s><ins>@</ins>", "<i hidden>9</i>@"],
        "stacked": ["@<br>100", "<div>@</div><div>100</div>"],
        "unknown": ["@<blink>1</blink>", "<math><mn>@</mn><mn>2</mn></math>"],
    }
    start, end = rng.choice([("<td>", "</td>"), ("<td class=n>", ""), ("<TH>", "</TH>\n")])
    rows = [
        "".join(start + cell + end for cell in row) for row in plan.cells(rng, harmless, hazards)
    ]
    lines = [f"<tr>{row}</tr>" for row in rows]
    forms = {
        "cancelled row": ["<tr hidden>@</tr>", "<tr style='text-decoration:line-through'>@</tr>"],
        "commented row": ["<!-- <tr>@</tr> -->"],
    }
    extra = "".join(start + cell + end for cell in plan.extra)
    head, *body = plan.with_extra(rng, lines, extra, forms)
    if rng.random() < 0.5:
        head, body = f"<thead>{head}</thead>", ["<tbody>", *body, "</tbody>"]
    caption = f"<caption>{plan.caption}</caption>" if plan.caption else ""
    around = rng.choice(["@", "<!DOCTYPE html><html><body><h1>Gains</h1>@</body></html>"])
    return around.replace("@", "\n".join(["<table border=1>", caption, head, *body, "</table>"]))


def latex(plan, rng):
    harmless = [r"\textbf{@}", r"\textit{@}", "$@$", "{@}", r"$\mathrm{@}$", r"\text{@}"]
    if rng.random() < 0.5:
        harmless += [r"{\bf @}", r"\cellcolor{blue!20}@", r"\multicolumn{1}{c}{@}", r"\emph{@}"]
    hazards = {
        "footnote": [r"@\textsuperscript{1}", "$@^{2}$", r"@\footnote{3}"],
        "correction": [r"\sout{95} @", r"@\phantom{0}", r"\cancel{9}@"],
        "stacked": [r"\makecell{@\\100}", r"@\newline 100"],
        "unknown": [r"\best{@}", r"@\mark1", r"\num[round-mode=places]\x{@}"],
    }
    end = rng.choice([r" \\", r" \\", r" \\ \hline", r"\\[2pt]", r" \\ \cline{1-2}"])
    lines = [" & ".join(row) + end for row in plan.cells(rng, harmless, hazards)]
    forms = {"commented row": ["% @", r"\iffalse @ \fi"], "cancelled row": ["%@"]}
    head, *body = plan.with_extra(rng, lines, " & ".join(plan.extra) + end, forms)
    top, middle, bottom = rng.choice([[""] * 3, [r"\toprule", r"\midrule", r"\bottomrule"]])
    name = rng.choice(["tabular", "array", "longtable"])
    lines = [rf"\begin{{{name}}}{{|*{{9}}{{r|}}}}", top, head, middle, *body, bottom]
    lines.append(rf"\end{{{name}}}")
    if plan.caption:
        lines.insert(rng.choice([0, len(lines)]), rf"\caption{{{plan.caption}}}")
        lines = [r"\begin{table}[ht]", r"\centering", *lines, r"\label{tab:2}", r"\end{table}"]
    return "\n".join(lines) + "\n"


def markdown(plan, rng):
    hazards = {
        "footnote": ["@[^1]", "@<sup>1</sup>", "@^2^", "@¹"],
        "correction": ["~~95~~ @", "<del>9</del>@", "<!-- 95 --> @"],
        "stacked": ["@<br>100"],
        "unknown": ["@<blink>1</blink>", "{@}1"],
    }
    edge = rng.choice(["|", "|", ""])

    def line(cells):
        return f"{edge} {' | '.join(cells)} {edge}".strip()

    lines = list(map(line, plan.cells(rng, ["**@**", "*@*", "`@`", "__@__"], hazards)))
    if plan.hazard == "cancelled row":
        lines.append(line(f"~~{cell}~~" for cell in plan.extra))
    forms = {"commented row": ["<!-- @ -->", "<!--\n@\n-->"]}
    head, *body = plan.with_extra(rng, lines, line(plan.extra), forms)
    lines = [head, line([rng.choice(["---", ":-:", "--:"])] * len(plan.extra)), *body]
    if plan.caption:
        lines = [rng.choice(["## ", "", "Table: "]) + plan.caption, "", *lines]
    prefix = rng.choice(["", "", "> "])
    return "".join(f"{prefix}{line}\n" for line in "\n".join(lines).split("\n"))


def code(plan, rng):
    start, (left, right), end, comment = rng.choice(
        [
            ("gain = [", "[]", "]", "#"),
            ("gain = np.array([", "[]", "], dtype=object)", "#"),
            ("gain = [", "()", "]", "#"),
            ("const gain = [", "[]", "];", "//"),
            ("Object[][] gain = {", "{}", "};", "//"),
        ]
    )

    def literal(text):
        return text if text[0].isdigit() else f'"{text}"'

    def line(cells):
        return f"    {left}{', '.join(cells)}{right},"

    hazards = {"correction": ["/* 95 */ @"], "stacked": ["@ 100"], "unknown": ["@ + 1", "f(@)"]}
    literals = [list(map(literal, row)) for row in plan.rows]
    rows = Plan(literals, plan.hazard, plan.place, [], None).cells(rng, ["@"], hazards)
    remarks = ["", "", f"  {comment} checked"] + [f"  {comment} see (1, 2)"] * bool(plan.hazard)
    lines = [line(row) + rng.choice(remarks) for row in rows]
    forms = {"commented row": [f"{comment} @"], "cancelled row": ["/* @ */"]}
    lines = plan.with_extra(rng, lines, line(map(literal, plan.extra)), forms)
    title = [f"{comment} {plan.caption}"] if plan.caption else []
    return "\n".join([*title, start, *lines, end]) + "\n"


def csv(plan, rng):
    sign = rng.choice(",;\t")
    hazards = {"footnote": ["@¹", "@*", "@ (1)"], "stacked": ['"@\n100"'], "unknown": ["@+1"]}
    lines = list(map(sign.join, plan.cells(rng, ['"@"', " @", "@ "], hazards)))
    forms = {"commented row": ["#@", "# @", "// @"], "cancelled row": ["%@"]}
    lines = plan.with_extra(rng, lines, sign.join(plan.extra), forms)
    return "\n".join([plan.caption or "", *lines]) + "\n"


def workbook(plan, rng):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        sheet, look = book.add_worksheet(), book.add_format
        harmless = [{}, {"bold": True}, {"bg_color": "navy", "font_color": "white"}, {"border": 1}]
        harmless += [{"num_format": "#,##0.00"}, {"italic": True, "font_color": "red"}]
        top, left = rng.randint(1, 3), rng.randint(0, 2)
        rows = plan.rows + [plan.extra] * (plan.hazard in ("cancelled row", "commented row"))
        for r, row in enumerate(rows):
            for c, text in enumerate(row):
                style = rng.choice(harmless)
                if row is plan.extra and plan.hazard == "cancelled row":
                    style = {"font_strikeout": True}
                value = float(text) if text[0].isdigit() else text
                sheet.write(top + r, left + c, value, look(style))
        if plan.hazard == "commented row":
            sheet.set_row(top + len(plan.rows), options={"hidden": True})
        if plan.caption:
            sheet.merge_range(0, left, 0, left + len(plan.extra) - 1, plan.caption, None)
        r, c = plan.place
        text, place = plan.rows[r][c], (top + r, left + c)
        if plan.hazard == "footnote":
            sheet.write_rich_string(*place, text, look({"font_script": 1}), "1")
        elif plan.hazard == "correction":
            sheet.write_rich_string(*place, look({"font_strikeout": True}), "95", f" {text}")
        elif plan.hazard == "stacked":
            sheet.write(*place, f"{text}\n100")
        elif plan.hazard == "unknown":
            sheet.write_formula(*place, f"={text}+0")
    return stream.getvalue()


FORMATS = {write.__name__: write for write in (html, latex, markdown, code, csv, workbook)}


def planned(table, rng, hazard=None, caption=None):
    """A plan for a drawn table, which lies either way."""
    by_columns = rng.random() < 0.5
    rows = [list(map(str, row)) for row in (table.columns if by_columns else table.rows)]
    label = str(2 * table.amounts[-1] - table.amounts[-2]) if by_columns else "Old"
    extra = [label, *(str(900 + i) for i in range(1, len(rows[0])))]
    place = rng.randrange(1, len(rows)), rng.randrange(1, len(rows[0]))
    return Plan(rows, hazard, place, extra, caption)
