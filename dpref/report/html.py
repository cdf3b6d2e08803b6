"""A report as HTML: a page that needs no other file, or a fragment for a notebook."""

from collections.abc import Sequence
from html import escape
from itertools import cycle

from dpref.report.document import Block, Chart, Glossary, Heading, Paragraph, Sheet
from dpref.report.printable import printable
from dpref.report.svg import COLOURS, svg
from dpref.report.text import width

# A table's headings stick to the top of whatever scrolls. That is the page itself if the table is
# sure to fit its width. Otherwise the table must scroll sideways, so it has a box of its own.
STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; color: #1a1a1a; background: #fff;
       max-width: 54rem; margin: 2rem auto; padding: 0 1rem }
h1, h2, h3, p, li, figcaption { overflow-wrap: anywhere }
h1 { font-size: 1.6rem; line-height: 1.25 }
h2 { font-size: 1.25rem; margin-top: 2.2rem; border-bottom: 1px solid #ccc }
h3 { font-size: 1.05rem; margin-bottom: .4rem }
.strong { font-size: 1.25rem; font-weight: 600 }
ul { padding-left: 1.2rem }
.sheet { overflow: auto; max-height: 85vh; margin-bottom: 1rem }
table { border-spacing: 0; font-variant-numeric: tabular-nums }
th, td { padding: .15rem .75rem; text-align: right; border-bottom: 1px solid #e4e4e4 }
th { border-bottom: 2px solid #555; vertical-align: bottom;
     position: sticky; top: 0; background: #fff }
.label { text-align: left }
.note { text-align: left; white-space: nowrap; font-size: .85em }
.group td { border-top: 1px solid #999 }
.optimal { background: #e6f2fa }
.unused { color: #666; background: #f6f6f6 }
.plan { background: #ffe9a8; font-weight: 700 }
figure { margin: 1.5rem 0; max-width: 36rem }
figcaption span { margin-left: .9rem; display: inline-block }
svg { width: 100%; font-size: 13px; fill: #333 }
@media (min-width: 57rem) {
  .sheet.fits { overflow: visible; max-height: none }
}
@media (max-width: 30rem) {
  body { margin: 1rem auto; padding: 0 .6rem }
  table { font-size: .75rem }
  th, td { padding: .15rem .25rem }
  th { font-weight: 500 }
  svg { font-size: 16px }
}
@media print {
  body { font-size: 10pt; max-width: none; margin: 0 }
  h2, h3 { break-after: avoid }
  tr, figure { break-inside: avoid }
  .sheet { overflow: visible; max-height: none }
  th { position: static }
  td { overflow-wrap: anywhere }
}
"""
_FITTING = 80  # the characters that are sure to fit the page's width
_PADDING = 3  # of a cell, in characters


def _text(text: str) -> str:
    return escape(printable(text))


def render(blocks: Sequence[Block]) -> str:
    """A whole page, whose title is the first heading."""
    title = next(block.text for block in blocks if isinstance(block, Heading))
    return (
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{_text(title)}</title>\n<style>{STYLE}</style>\n</head>\n"
        f"<body>\n{fragment(blocks)}\n</body>\n</html>\n"
    )


def fragment(blocks: Sequence[Block]) -> str:
    """The blocks alone, which take the style of the page that they are put in."""
    # The two classes keep a notebook's MathJax from reading a $ in a name as mathematics.
    body = "\n".join(map(_block, blocks))
    return f'<div class="tex2jax_ignore mathjax_ignore">\n{body}\n</div>'


def _block(block: Block) -> str:
    match block:
        case Heading():
            return f"<h{block.level}>{_text(block.text)}</h{block.level}>"
        case Paragraph(strong=True):
            return f'<p class="strong">{_text(block.text)}</p>'
        case Paragraph():
            return f"<p>{_text(block.text)}</p>"
        case Glossary():
            items = (
                f"<li><b>{_text(term)}:</b> {_text(text)}</li>" for term, text in block.entries
            )
            return "\n".join(["<ul>", *items, "</ul>"])
        case Sheet():
            return _table(block)
        case Chart():
            return _figure(block)


def _figure(chart: Chart) -> str:
    key = "".join(
        f'<span><b style="color: {colour}">■</b> {_text(series.name)}</span>'
        for series, colour in zip(chart.series, cycle(COLOURS))
    )
    return f"<figure><figcaption><b>{_text(chart.title)}</b>{key}</figcaption>{svg(chart)}</figure>"


def _table(sheet: Sheet) -> str:
    headings = _cells("th", sheet.columns, sheet.labels)
    if sheet.marked or sheet.has_notes:
        headings += "<th></th>"
    body = "\n".join(_row(sheet, i) for i in range(len(sheet.rows)))
    box = "sheet fits" if _least_width(sheet) <= _FITTING else "sheet"
    return (
        f'<div class="{box}"><table>\n<thead><tr>{headings}</tr></thead>\n'
        f"<tbody>\n{body}\n</tbody></table></div>"
    )


def _least_width(sheet: Sheet) -> int:
    """In characters, with every cell folded between its words."""
    columns = zip(sheet.columns, *sheet.rows, strict=True)
    words = (printable(" ".join(cells)).split(" ") for cells in columns)
    note = len(sheet.unused_note) + _PADDING if sheet.has_notes else _PADDING
    return note + sum(max(map(width, column)) + _PADDING for column in words)


def _row(sheet: Sheet, i: int) -> str:
    cells = _cells("td", sheet.rows[i], sheet.labels)
    if sheet.marked or sheet.has_notes:
        star = "*" if i in sheet.marked else ""
        cells += f'<td class="note">{_text(f"{star} {sheet.note(i)}".strip())}</td>'
    kinds = {
        "optimal": sheet.marked,
        "plan": sheet.on_plan,
        "unused": sheet.unused,
        "group": sheet.group_starts,
    }
    classes = " ".join(kind for kind, rows in kinds.items() if i in rows)
    return f'<tr class="{classes}">{cells}</tr>' if classes else f"<tr>{cells}</tr>"


def _cells(tag: str, texts: Sequence[str], labels: int) -> str:
    cells = [f'<{tag} class="label">{_text(text)}</{tag}>' for text in texts[:labels]]
    cells += [f"<{tag}>{_text(text)}</{tag}>" for text in texts[labels:]]
    return "".join(cells)
