"""The LaTeX macros that dpref understands. Any other in a table gets a warning."""

from dpref.files.tables.formats.styled_text import Style


def _each(meaning: str, names: str) -> dict[str, str]:
    return {"\\" + name: meaning for name in names.split()}


# Macros that change only the look, each with the arguments to pass over: [ and ( are optional ones
# in those brackets, and { is a required one. What follows, as in \textbf{12}, is ordinary text.
# So it is after any other \text... or \math... with an argument, and after any \...rule.
LOOKS = {
    **_each("", "text textbf textit textrm textmd mathbf mathrm mathstrut boldsymbol bm pmb"),
    **_each("", "textquotedblleft textquotedblright textdegree"),
    **_each("", "bf it rm sf tt sc sl em bfseries mdseries itshape upshape slshape scshape"),
    **_each("", "rmfamily sffamily ttfamily normalfont boldmath unboldmath selectfont"),
    **_each("", "normalsize large Large LARGE huge Huge displaystyle textstyle operatorname"),
    **_each("", "emph underline uline ul hl mbox hbox fbox boxed ensuremath smash numprint"),
    **_each("", "centering raggedright raggedleft arraybackslash noindent relax protect strut"),
    **_each("", "hfill hfil fill left right ! / - ( ) [ ] hline firsthline lasthline"),
    **_each("", "nopagebreak pagebreak newpage smallskip medskip bigskip morecmidrules"),
    **_each("[", "toprule midrule bottomrule addlinespace hdashline bigstrut num footnotemark"),
    **_each("[", "makecell thead shortstack Gape"),
    **_each("[[", "makebox framebox"),
    **_each(
        "{", "cline hhline Xhline noalign label vspace rowstyle extracolsep href SetRow hspace"
    ),
    **_each("{[", "cdashline"),
    **_each("{[[", "raisebox"),
    **_each("[{", "cellcolor arrayrulecolor colorbox rotatebox SetCell begin{tabular}"),
    **_each("[({", "cmidrule"),
    **_each("[{[[", "rowcolor columncolor"),
    **_each("[[[{", "parbox"),
    **_each("{{", "Xcline setlength addtolength fontsize fcolorbox resizebox multicolumn"),
    **_each("[{{", "rule"),
    **_each("{{{", "specialrule"),
    **_each("[{[{[", "multirow"),
    "\\end{tabular}": "",  # within a cell, a table stacks the cell's lines
}
FRACTIONS = set(_each("", "frac dfrac tfrac nicefrac sfrac"))
SPLIT_CORNERS = set(_each("", "diagbox backslashbox slashbox"))  # each has two headers
STYLES: dict[str, Style] = {
    **dict.fromkeys(_each("", "textsuperscript textsubscript tnote"), "raised"),
    **dict.fromkeys(_each("", "sout st xout cancel bcancel xcancel"), "struck out"),
    **dict.fromkeys(_each("", "phantom hphantom vphantom"), "hidden"),
}
SMALL_SIZES = set(_each("", "small footnotesize scriptsize tiny scriptstyle"))
# What a macro prints. A wide space is a line break here, since it never lies within one number.
SIGNS = {
    **{"\\" + sign: sign for sign in "%&_#${}"},
    **_each(" ", ", ; : thinspace enspace space"),
    **_each("\n", "hspace quad qquad newline linebreak par \\ item"),
    **_each("-", "textendash textemdash textminus"),
    **_each("€", "euro texteuro"),
    **_each("£", "pounds textsterling"),
    **_each("$", "textdollar"),
    **_each("†", "dag dagger textdagger"),
    **_each("‡", "ddag ddagger"),
    **_each("*", "ast star"),
    **_each("№", "textnumero No"),
    **_each("\\ ", "backslash textbackslash"),
    "\\textyen": "¥",
    "\\ss": "ß",
    "\\ ": " ",
    "\\\n": "\n",
    "~": " ",
    "$": "",
    "}": "",
}
# The combining character of each accent.
ACCENTS = {'\\"': "\u0308", "\\'": "\u0301", "\\`": "\u0300", "\\^": "\u0302", "\\~": "\u0303"}
ACCENTS |= {"\\c": "\u0327", "\\v": "\u030c", "\\.": "\u0307", "\\=": "\u0304"}
# Symbols that occur in names. They stay as they were typed, and make a cell no number.
SYMBOLS = {
    *_each("", "alpha beta gamma delta epsilon varepsilon zeta eta theta kappa lambda mu nu xi pi"),
    *_each("", "rho sigma tau phi varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi"),
    *_each("", "Psi Omega max min sum times cdot to rightarrow downarrow setminus bar hat tilde"),
    *_each("", "overline widehat widetilde vec prime circ"),
}
