"""The benchmarks' command line. Each module that has the functions add_arguments and run is a command."""

import argparse
from importlib import import_module
from pathlib import Path
from pkgutil import iter_modules


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m bench")
    commands = parser.add_subparsers(required=True)
    for _, name, _ in iter_modules([str(Path(__file__).parent)]):
        module = import_module(f"bench.{name}")
        if hasattr(module, "add_arguments") and hasattr(module, "run"):
            command = commands.add_parser(name, help=module.__doc__, description=module.__doc__)
            module.add_arguments(command)
            command.set_defaults(run=module.run)
    args = parser.parse_args()
    args.run(args)


if __name__ == "__main__":
    main()
