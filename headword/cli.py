"""The `headword` command: the commands of `headword.commands`, then Django's."""

import argparse
import gc
import importlib
import io
import os
import pkgutil
import sys

from headword import commands
from models_engine.common.errors import InputError

# At Python's own 700, a fifth of the time of starting, migrating or training goes to looking for garbage.
NEW_OBJECTS_BETWEEN_COLLECTIONS = 20_000


def main() -> None:
    gc.set_threshold(NEW_OBJECTS_BETWEEN_COLLECTIONS)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", newline="\n")
    name, *arguments = sys.argv[1:] or ["help"]
    try:
        if name in standalone_commands():
            _run_standalone(name, arguments)
        else:
            _run_django(name, arguments)
    except InputError as error:
        sys.exit(f"headword: {error}")
    except KeyboardInterrupt:
        sys.exit(130)
    except BrokenPipeError:
        # The reader (`head`, a pager) has left; keep Python from complaining as it flushes.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)
    except OSError as error:
        if error.filename is None:
            raise
        sys.exit(f"headword: {error.filename}: {error.strerror}. Check the path and its permissions.")


def standalone_commands() -> list[str]:
    return [module.name for module in pkgutil.iter_modules(commands.__path__) if not module.name.startswith("_")]


def _run_standalone(name: str, arguments: list[str]) -> None:
    command = importlib.import_module(f"{commands.__name__}.{name}")
    parser = argparse.ArgumentParser(prog=f"headword {name}", description=command.__doc__)
    command.add_arguments(parser)
    command.run(parser.parse_args(arguments))


def _run_django(name: str, arguments: list[str]) -> None:
    if name == "help" and arguments and arguments[0] in standalone_commands():
        _run_standalone(arguments[0], ["--help"])
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "headword.settings")
    from django.core.management import execute_from_command_line

    from headword import outages

    try:
        execute_from_command_line(["headword", name, *arguments])
    except Exception as error:
        if "--traceback" not in arguments and (message := outages.explain(error)):
            sys.exit(f"headword: {message}")
        raise
    if name in ("help", "--help", "-h") and not arguments:
        print("\n[without a project]", *standalone_commands(), sep="\n    ")
