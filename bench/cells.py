"""The time from sending a cell to the installed Go kernel to having its output."""

import argparse
import functools

from . import table
from .overhead import median_seconds


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--code", default="x := 6; x * 7")


def run(args: argparse.Namespace) -> None:
    from jupyter_client.manager import run_kernel

    with run_kernel(kernel_name="mincover") as client:
        ask = functools.partial(client.execute_interactive, args.code, output_hook=lambda _: None)
        table.header("cell", "median of 100, ms")
        table.row(args.code, 1000 * median_seconds(ask, 100))
