"""Readers for the values of flags, which turn a refusal into argparse's own."""

import argparse
from collections.abc import Callable

from dpref.errors import InputError
from dpref.fields import non_negative, whole


def checked(convert: Callable[[str], object]) -> Callable[[str], object]:
    def read(text: str) -> object:
        try:
            return convert(text)
        except InputError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return read


count = checked(lambda text: whole(text, 1, 10**9))
amount = checked(non_negative)
