"""The text that a cell of LaTeX prints. A macro that is not listed here stays in it as typed."""

import re
import unicodedata
from collections.abc import Iterator

from dpref.files.tables.formats.styled_text import Piece, Style, plain_text, strongest
from dpref.files.tables.numbers import is_value

# A group in braces, with up to four more within one another; and a macro's two kinds of argument.
GROUP = r"\{(?:\\[\s\S]|[^{}\\]|" * 4 + r"\{[^{}]*\}" + r")*+\}" * 4
REQUIRED = rf"\s*(?:{GROUP}|\\[a-zA-Z]+|[^\s{{}}\\])"
OPTIONAL = r"(?:\s*\[[^\[\]]*\])?"
_END = r"(?:(?<![a-zA-Z])|(?![a-zA-Z]))\*?"  # of a macro's name

# Macros that change only the look, by the arguments to pass over, of which { is a required one and
# [ an optional one. What follows, as in \textbf{12}, is ordinary text.
_LOOKS = {
    "": r"(?!text(?:su[bp]|color|minus|e.dash))(?:text|math)[a-z]*(?=\s*\{[^}])"
    r"|(?:text|math)(?:bf|it|rm|md|sf|tt|sc|sl|up|normal)?|bm|pmb"
    r"|bf|it|rm|sf|tt|sc|sl|em|\w\w(?:series|shape|family)|normalfont|(?:un)?boldmath|selectfont"
    r"|normalsize|[lL]arge|LARGE|[hH]uge|(?:display|text)style|operatorname|boldsymbol|emph|ul|hl"
    r"|underline|uline|[mhf]box|boxed|ensuremath|smash|numprint|centering|ragged(?:right|left)"
    r"|arraybackslash|noindent|relax|protect|(?:math)?strut|hfill?|fill|left|right|textdegree"
    r"|textquotedbl[a-z]+|(?:first|last)?hline|(?:no)?pagebreak|newpage|(?:small|med|big)skip"
    r"|end\{tabular\}",
    "[[": r"(?!cmid|special)[a-z]+rules?|addlinespace|hdashline|bigstrut|num|footnotemark|makecell"
    r"|thead|shortstack|Gape|makebox|framebox",
    "{": r"cline|[hX]hline|noalign|label|vspace|rowstyle|extracolsep|href|SetRow"
    r"|cmidrule(?:\[.*?\])?(?:\(.*?\))?",
    "[{": r"cellcolor|arrayrulecolor|colorbox|rotatebox|SetCell|(?:text)?color|begin\{tabular\}",
    "[{[[": "rowcolor|columncolor|raisebox|cdashline",
    "[[[{": "parbox",
    "[{{": "rule|Xcline|setlength|addtolength|fontsize|fcolorbox|resizebox|multicolumn",
    "{{{": "specialrule",
    "[{[{[": "multirow",
}
_STYLES: dict[Style, str] = {
    "raised": r"\^|\\(?:textsuperscript|textsubscript|tnote)",
    "struck out": r"\\(?:sout|st|xout|[bx]?cancel)",
    "hidden": r"\\[hv]?phantom",
}
_SMALL = r"\\(?:small|footnotesize|scriptsize|tiny|scriptstyle)"  # holds until its group ends
# What a macro prints. A wide space is a line break here, since it never lies within one number.
_SIGNS = {
    " ": ", ; : thinspace enspace space",
    "\n": "quad qquad newline linebreak par item \\",
    "": "! / - ( ) [ ]",
    "-": "textendash textemdash textminus",
    "€": "euro texteuro",
    "£": "pounds textsterling",
    "$": "textdollar $",
    "¥": "textyen",
    "†": "dag dagger textdagger",
    "‡": "ddag ddagger",
    "*": "ast star",
    "№": "textnumero No",
    "ß": "ss",
    "\\ ": "backslash textbackslash",
}
_PRINTED = {"\\" + name: sign for sign, names in _SIGNS.items() for name in names.split()}
_PRINTED |= {"\\" + sign: sign for sign in "%&_#{} \n"} | {"~": " ", "$": "", "}": "", "{": ""}
_ACCENTS = dict(
    zip("\"'`^~.=cv", "\u0308\u0301\u0300\u0302\u0303\u0307\u0304\u0327\u030c", strict=True)
)
# Symbols that occur in names, where they need no warning.
_SYMBOLS = (
    r"(?i)\\(var)?(alpha|beta|gamma|delta|epsilon|z?eta|theta|kappa|lambda|[mn]u|[xp]i|rho|sigma|tau"
    r"|[pc]hi|psi|omega|max|min|sum|times|cdot|to|\w+arrow|setminus|prime|circ"
    r"|(wide)?(bar|hat|tilde|overline|vec)\w*)"
)


def typeset(source: str) -> list[Piece]:
    """The text that some LaTeX prints.

    >>> plain_text(typeset(r"\\textbf{1\\,200} \\frac{1}{2}"))
    '1 200  1/2'
    """
    return list(_pieces(_simplified(source) if "\\" in source else source, "plain"))


def unknown_macros(text: str) -> list[str]:
    """The macros that `typeset` left in a text, but for the symbols of names."""
    return [name for name in re.findall(r"\\[a-zA-Z]+", text) if not re.fullmatch(_SYMBOLS, name)]


def formula_pieces(formula: str) -> list[Piece] | None:
    """The text of a formula in HTML or Markdown, if it is a number. A name stays as typed."""
    pieces = typeset(formula)
    number = plain_text(piece for piece in pieces if piece.style == "plain")
    return pieces if number and is_value(number) else None


def _simplified(source: str) -> str:
    """The source with no macros that take arguments, but for those that give a style."""
    source = source.replace("\\\\", "\\newline{}")
    # White digits may be padding, as small ones may be a footnote's mark.
    source = re.sub(r"\\textcolor\{white\}\{", r"{\\small{}", source)
    source = source.replace("\\color{white}", "\\small{}")
    source = re.sub(rf"\\hspace{_END}{REQUIRED}", r"\\quad{}", source)
    source = re.sub(rf"\\(?:[dts]|nice)?frac{_END}({REQUIRED})({REQUIRED})", _fraction, source)
    source = re.sub(rf"\\(?:diag|(?:back)?slash)box{OPTIONAL}({REQUIRED})", r"\1 / ", source)
    source = re.sub(r"\\([\"'`^~.=]|[cv]\b)\s*(?:\{\\?(\w)\}|\\?(\w))", _accented, source)
    for brackets, names in _LOOKS.items():
        arguments = "".join(OPTIONAL if bracket == "[" else REQUIRED for bracket in brackets)
        source = re.sub(rf"\\(?:{names}){_END}{arguments}", "{}", source)
    return source


def _fraction(match: re.Match[str]) -> str:
    """1/2, after a space that keeps it apart from a whole part."""
    numerator, denominator = (argument.strip("{} ") for argument in match.groups())
    if numerator.isdigit() and denominator.isdigit():
        return f" {numerator}/{denominator}"
    return f"({match[1]})/({match[2]})"


def _accented(match: re.Match[str]) -> str:
    return unicodedata.normalize("NFC", (match[2] or match[3]) + _ACCENTS[match[1]])


def _pieces(source: str, style: Style) -> Iterator[Piece]:
    """The text of a group that starts in this style."""
    styled = rf"(?P<macro>\^|(?:{'|'.join(_STYLES.values())}){_END})(?P<argument>{REQUIRED})"
    plain = r"(?:\\[a-zA-Z]+|\\[\s\S]|[\s\S])(?:\\[^a-zA-Z]|[^\\{^])*"
    for part in re.finditer(
        rf"{styled}|(?P<group>{GROUP})|(?P<small>{_SMALL}{_END})|{plain}", source
    ):
        if part["macro"]:
            own = next(own for own in _STYLES if re.match(_STYLES[own], part["macro"]))
            yield Piece("^" if part["macro"] == "^" else "", own)
            yield from _pieces(part["argument"], strongest(style, own))
        elif part["group"]:
            yield from _pieces(part["group"][1:-1], style)
        elif part["small"]:
            style = strongest(style, "set off")
        else:
            yield Piece(re.sub(r"\\[a-zA-Z]+|\\?[\s\S]", _printed, part[0]), style)


def _printed(token: re.Match[str]) -> str:
    return " " if token[0].isspace() else _PRINTED.get(token[0], token[0])
