"""The time to join random points in a square that have about ten neighbours each."""

import argparse
import math
import time

import numpy as np

import mincover as mc


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("count", type=float, help="the number of points, such as 1e6")


def run(arguments: argparse.Namespace) -> None:
    points, began = np.random.default_rng(0).random((int(arguments.count), 2)), time.perf_counter()
    graph = mc.Graph.from_points(points, math.sqrt(10 / math.pi / len(points)))
    print(f"{graph} in {time.perf_counter() - began:.2f} s")
