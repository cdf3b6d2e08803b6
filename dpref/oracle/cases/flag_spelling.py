"""Spell settings as the flags that would give them, for the commands that a report suggests."""


def spelt(**settings: object) -> list[str]:
    """None and False are left out, True is a bare flag, and a list repeats its flag."""
    words = []
    for key, setting in settings.items():
        name = "--" + key.replace("_", "-")
        values = setting if isinstance(setting, list | tuple) else [setting]
        for value in values:
            words += _flag(name, value)
    return words


def _flag(name: str, value: object) -> list[str]:
    if value is None or value is False:
        return []
    if value is True:
        return [name]
    if str(value).startswith("-"):  # which would be taken for a flag of its own
        return [f"{name}={value}"]
    return [name, str(value)]
