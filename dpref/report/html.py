"""A report as HTML: a page that needs no other file, or a fragment for a notebook."""

from collections.abc import Sequence
from html import escape
from itertools import cycle

from dpref.report.document import Block, Chart, Heading, Sheet, printable
from dpref.report.svg import COLOURS, svg

STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; color: #1a1a1a; background: #fff;
       max-width: 54rem; margin: 2rem auto; padding: 0 1rem }
h1, h2, h3, p, figcaption { overflow-wrap: anywhere }
h1 { font-size: 1.6rem; line-height: 1.25 }
h1 + p { font-size: 1.25rem; font-weight: 600 }
h2 { font-size: 1.25rem; margin-top: 2.2rem; border-bottom: 1px solid #ccc }
h3 { font-size: 1.05rem; margin-bottom: .4rem }
.sheet { overflow-x: auto; margin-bottom: 1rem }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: .15rem .75rem; text-align: right; border-bottom: 1px solid #e4e4e4 }
th { border-bottom: 2px solid #555; vertical-align: bottom }
.label { text-align: left }
.optimal { background: #e6f2fa; font-weight: 600 }
figure { margin: 1.5rem 0; max-width: 36rem }
figcaption span { margin-left: .9rem; display: inline-block }
svg { width: 100%; font-size: 13px; fill: #333 }
@media (max-width: 30rem) {
  body { margin: 1rem auto; padding: 0 .6rem }
  table { font-size: .75rem }
  th, td { padding: .15rem .25rem }
  svg { font-size: 16px }
}
@media print {
  body { font-size: 10pt; max-width: none; margin: 0 }
  h2, h3 { break-after: avoid }
  tr, figure { break-inside: avoid }
  .sheet { overflow: visible }
  td { overflow-wrap: anywhere }
}
"""


def _text(text: str) -> str:
    return escape(printable(text))


def render(blocks: Sequence[Block]) -> str:
    title = next(block.text for block in blocks if isinstance(block, Heading))
    return (
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{_text(title)}</title>\n<style>{STYLE}</style>\n</head>\n"
        f"<body>\n{fragment(blocks)}\n</body>\n</html>\n"
    )


def fragment(blocks: Sequence[Block]) -> str:
    # The two classes keep a notebook's MathJax from reading a $ in a name as mathematics.
    body = "\n".join(map(_block, blocks))
    return f'<div class="tex2jax_ignore mathjax_ignore">\n{body}\n</div>'


def _block(block: Block) -> str:
    if isinstance(block, Sheet):
        return _table(block)
    if isinstance(block, Chart):
        legend = "".join(
            f'<span><b style="color: {colour}">■</b> {_text(series.name)}</span>'
            for series, colour in zip(block.series, cycle(COLOURS))
        )
        caption = f"<figcaption><b>{_text(block.title)}</b>{legend}</figcaption>"
        return f"<figure>{caption}{svg(block)}</figure>"
    tag = f"h{block.level}" if isinstance(block, Heading) else "p"
    return f"<{tag}>{_text(block.text)}</{tag}>"


def _table(sheet: Sheet) -> str:
    headings, rows = list(sheet.columns), [list(row) for row in sheet.rows]
    if sheet.marked:
        headings.append("")
        for i, row in enumerate(rows):
            row.append("*" if i in sheet.marked else "")
    head = f"<thead><tr>{_cells('th', headings, sheet.labels)}</tr></thead>"
    lines = []
    for i, row in enumerate(rows):
        start = '<tr class="optimal">' if i in sheet.marked else "<tr>"
        lines.append(f"{start}{_cells('td', row, sheet.labels)}</tr>")
    body = "\n".join(lines)
    return f'<div class="sheet"><table>\n{head}\n<tbody>\n{body}\n</tbody></table></div>'


def _cells(tag: str, texts: Sequence[str], labels: int) -> str:
    cells = [f'<{tag} class="label">{_text(text)}</{tag}>' for text in texts[:labels]]
    cells += [f"<{tag}>{_text(text)}</{tag}>" for text in texts[labels:]]
    return "".join(cells)
