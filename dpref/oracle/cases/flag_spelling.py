"""Spell settings as the flags that would give them, for the commands that a report suggests."""


def spelt(**settings: object) -> list[str]:
    """None and False are left out, True is a bare flag, and a list repeats its flag."""
    words = []
    for key, setting in settings.items():
        name = "--" + key.replace("_", "-")
        for value in setting if isinstance(setting, list | tuple) else [setting]:
            if value is True:
                words.append(name)
            elif value is not None and value is not False:
                words += [f"{name}={value}"] if str(value).startswith("-") else [name, str(value)]
    return words
