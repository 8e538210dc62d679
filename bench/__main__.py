import argparse

from . import (
    cells,
    cluster,
    compare,
    earlier,
    interrupts,
    overhead,
    plot,
    points,
    scale,
    swaps,
    tables,
    ties,
    toolchains,
)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m bench")
    commands = parser.add_subparsers(required=True)
    questions = (compare, swaps, ties, points, overhead, tables, interrupts, scale, earlier, cluster, cells, toolchains)
    for module in (*questions, plot):
        command = commands.add_parser(
            module.__name__.removeprefix("bench."), help=module.__doc__, description=module.__doc__
        )
        module.add_arguments(command)
        command.set_defaults(run=module.run)
    args = parser.parse_args()
    args.run(args)


if __name__ == "__main__":
    main()
