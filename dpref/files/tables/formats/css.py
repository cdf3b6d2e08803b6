"""The part of CSS that changes what a table says: what hides text, strikes it out or raises it."""

import re
from collections.abc import Mapping

from attrs import frozen

from dpref.files.tables.formats.styled_text import Style, strongest

_ZERO = r"0+(\.0+)?([a-z]+|%)?"
_DECLARATIONS: dict[Style, str] = {
    "hidden": (
        rf"display:none|visibility:(hidden|collapse)|mso-hide:all|(opacity|font-size):{_ZERO}"
        r"|color:transparent"
    ),
    "struck out": r"text-decoration(-line)?:.*line-through.*",
    "raised": r"(vertical-align|font-variant-position):(super|sub)",
    "set off": r"font-size:(smaller|x+-small|\d?\d%|0?\.\d+r?em)|(top|mso-text-raise):-?[\d.]+\w+",
}
# The rules for these classes are usually in another file.
_CLASSES: dict[Style, str] = {
    "hidden": r"(is-|visually-?)?hidden|hide|invisible|d-none|sr-only|sortkey",
    "struck out": r"strike(through|out)?|(text-decoration-)?line-through|deleted",
    "set off": r".*(note|ref).*|fn|sup(er(script)?)?",
}
_SIMPLE_SELECTOR = re.compile(r"(?P<tag>[\w-]*)(?P<names>([.#][\w-]+)*)")


@frozen
class Rule:
    """A rule of a style sheet that gives a style to elements with this tag and these names."""

    tag: str  # or "" for any
    names: frozenset[str]  # each like .class or #id
    style: Style


@frozen
class StyleSheet:
    """The rules that matter, and the selectors of those that matter but are not understood."""

    rules: tuple[Rule, ...]
    unknown_selectors: tuple[str, ...]


def style_sheet(css: str) -> StyleSheet:
    """A selector is understood by its last part, if that is a tag, classes or an id."""
    rules, unknown = [], []
    for block in re.sub(r"(?s)/\*.*?(\*/|\Z)|<!--|-->", "", css).split("}"):
        before, _, declarations = block.rpartition("{")
        style = _declared_style(declarations)
        adds_digits = bool(re.search(r"""(?<![\w-])content\s*:\s*["'][\d\s.,]*\d""", declarations))
        if style == "plain" and not adds_digits:
            continue
        for selector in map(str.strip, before.rpartition("{")[2].split(",")):
            *ancestors, last = re.split(r"[\s>+~]+", selector)
            simple = _SIMPLE_SELECTOR.fullmatch(last)
            if simple and last and (simple["names"] or not ancestors):
                names = frozenset(re.findall(r"[.#][\w-]+", last))
                rules.append(Rule(simple["tag"].lower(), names, style))
            elif style != "set off":
                unknown.append(selector)
    return StyleSheet(tuple(rules), tuple(unknown))


def names_of(attributes: Mapping[str, str]) -> set[str]:
    """An element's classes and its id, as a selector writes them."""
    names = {f".{name}" for name in attributes.get("class", "").split()}
    return names | {f"#{name}" for name in attributes.get("id", "").split()}


def style_of(tag: str, attributes: Mapping[str, str], sheet: StyleSheet) -> Style:
    """The style that an element's attributes and the style sheet give it."""
    styles = [_declared_style(attributes.get("style", ""))]
    if "hidden" in attributes:
        styles.append("hidden")
    for name in attributes.get("class", "").lower().split():
        styles += [style for style, pattern in _CLASSES.items() if re.fullmatch(pattern, name)]
    names = names_of(attributes)
    styles += [rule.style for rule in sheet.rules if rule.tag in ("", tag) and rule.names <= names]
    return strongest(*styles)


def may_apply(selector: str, tags: set[str], names: set[str]) -> bool:
    """Whether a selector that is not understood speaks of a table with these tags and names."""
    own_names = set(re.findall(r"[.#][\w-]+", selector))
    if own_names:
        return own_names <= names
    return not tags.isdisjoint(re.findall(r"(?<![\w\[:-])[a-z]+", selector.lower()))


def _declared_style(declarations: str) -> Style:
    if not declarations:
        return "plain"
    each = re.sub(r"\s|!important", "", declarations.lower()).split(";")
    found = [
        style
        for style, pattern in _DECLARATIONS.items()
        if any(re.fullmatch(pattern, declaration) for declaration in each)
    ]
    return strongest("plain", *found)
