"""The part of CSS that changes what a table says: what hides text, strikes it out or raises it."""

import re
from collections.abc import Iterator, Sequence

from attrs import frozen

from dpref.files.tables.formats.html_parsing import Element
from dpref.files.tables.formats.styled_text import Style, strongest

# What gives each style: a declaration, an attribute, or a class whose rule is in another file.
_SIGNS: dict[Style, str] = {
    "hidden": (
        r"display:none|visibility:(hidden|collapse)|mso-hide:all|(opacity|font-size):0[.0]*[a-z%]*"
        r"|color:transparent|\.?hidden|\.((is-|visually-?)hidden|hide|invisible|d-none|sr-only|sortkey)"
    ),
    "struck out": r"(text-decoration|\.).*line-through.*|\.(strike(through|out)?|deleted)",
    "raised": r"(vertical-align|font-variant-position):(super|sub)",
    "set off": (
        r"font-size:(smaller|x+-small|\d?\d%|0?\.\d+r?em)|(top|mso-text-raise):-?[\d.]+\w+"
        r"|\.(.*(note|ref).*|fn|sup(er(script)?)?)"
    ),
}
_NOT_ON_A_SCREEN = r"@media[^{},]*(?<!not )(print|max-width)[^{},]*\{([^{}]*\{[^{}]*\})*\s*\}"
_ADDED_DIGITS = r"""(?<![\w-])content\s*:\s*["'][\d\s.,]*\d"""


@frozen
class Rule:
    """A rule of the page's style sheet, by the last part of its selector."""

    names: frozenset[str]  # that an element must have: its tag, a .class or an #id
    style: Style
    is_followed: bool  # it is not if it has a further condition, such as :last-child


def rules_in(page: str) -> Iterator[Rule]:
    """The rules that may change what a table says."""
    sheets = re.findall(r"(?is)<style\b[^<>]*>(.*?)(?:</style|\Z)", page)
    css = re.sub(rf"(?s)/\*.*?(\*/|\Z)|<!--|-->|{_NOT_ON_A_SCREEN}", "", "\n".join(sheets))
    for block in css.split("}"):
        before, _, declarations = block.rpartition("{")
        style = _style_by(declarations.split(";"))
        if style == "plain" and not re.search(_ADDED_DIGITS, declarations):
            continue
        for selector in before.rpartition("{")[2].split(","):
            *ancestors, last = re.split(r"[\s>+~]+", selector.strip().lower())
            subject = re.split(r"[:\[*]", last)[0]
            is_simple = subject == last and (not ancestors or bool(re.search("[.#]", last)))
            names = re.findall(r"[.#]?[\w-]+", subject) or re.findall(r"[.#]?[\w-]+", selector)[:1]
            if names and (is_simple or style != "set off"):
                yield Rule(frozenset(names), style, is_simple)


def names_of(element: Element) -> set[str]:
    """An element's tag, its classes and its id, as a selector writes them."""
    classes = element.attributes.get("class", "").lower().split()
    ids = element.attributes.get("id", "").lower().split()
    return {element.tag, *(f".{name}" for name in classes), *(f"#{name}" for name in ids)}


def style_of(element: Element, rules: Sequence[Rule]) -> Style:
    """The style that an element's attributes and the style sheet give it."""
    if not (element.attributes or rules):
        return "plain"
    names = names_of(element)
    own = _style_by([*element.attributes, *names, *element.attributes.get("style", "").split(";")])
    return strongest(
        own, *(rule.style for rule in rules if rule.is_followed and rule.names <= names)
    )


def _style_by(signs: list[str]) -> Style:
    bare = [re.sub(r"\s|!important", "", sign.lower()) for sign in signs]
    found = [style for style in _SIGNS if any(re.fullmatch(_SIGNS[style], sign) for sign in bare)]
    return strongest("plain", *found)
