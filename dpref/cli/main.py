"""The entry point: run one command, and turn whatever ends it into an exit status."""

import atexit
import gc
import io
import os
import sys
from importlib import import_module

from dpref.cli.arguments import parse
from dpref.cli.streams import note, survive_any_encoding
from dpref.errors import DprefError

INTERRUPTED, CLOSED_PIPE = 130, 141  # as a shell reports SIGINT and SIGPIPE


def main(words: list[str] | None = None) -> int:
    gc.set_threshold(100_000, 20)  # a large table is very many objects, and none is garbage
    atexit.register(gc.freeze)  # nor need Python search them for cycles as it exits
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            survive_any_encoding(stream)
    try:
        args = parse(sys.argv[1:] if words is None else words)
        status: int = getattr(import_module(f"dpref.cli.{args.module}"), args.command)(args)
        sys.stdout.flush()
    except DprefError as error:
        note(f"dpref: {error}")
        return 2
    except MemoryError:
        note("dpref: the machine ran out of memory; use a coarser step or another method")
        return 2
    except KeyboardInterrupt:
        return INTERRUPTED
    except OSError as error:
        # Python flushes standard output once more as it exits, which must not fail again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            return CLOSED_PIPE
        note(f"dpref: {error}")
        return 2
    return status
