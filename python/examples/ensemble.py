"""How much do neighbours raise the largest K_I in a field of random cracks?

Each member of the ensemble is a map of its own, which a worker of ``dask.distributed`` solves.

    pip install distributed
    python ensemble.py                        # on the cores of this machine
    python ensemble.py tcp://scheduler:8786   # on a cluster whose workers have enpassant
"""

import argparse
import math
import warnings

import numpy as np
from distributed import Client

import enpassant as ep

HALF_LENGTH = 1.0
DENSITY = 0.1
"""The crack density N·a²/A of N cracks of half-length a in the area A."""


def random_plate(seed: int, count: int) -> ep.Plate:
    """Return cracks at random places and angles in a square, under equal tension both ways."""
    random = np.random.default_rng(seed)
    side = HALF_LENGTH * math.sqrt(count / DENSITY)
    centres = random.uniform(0, side, count) + 1j * random.uniform(0, side, count)
    halves = HALF_LENGTH * np.exp(1j * random.uniform(0, math.pi, count))
    with warnings.catch_warnings():
        # Here a tip that nearly touches another crack is chance, and no flaw of digitising.
        warnings.filterwarnings("ignore", ".*snap", ep.ResultWarning)
        return ep.Plate(np.column_stack([centres - halves, centres + halves]), sigma_x=1, sigma_y=1)


def solve(plate: ep.Plate) -> ep.Tips:
    """Solve one member. The cluster spreads the work, so each takes one thread."""
    with warnings.catch_warnings():
        # Nobody reads a worker's log, and the warnings come back with the result.
        warnings.simplefilter("ignore", ep.ResultWarning)
        return plate.tips(tol=1e-4, threads=1)


def run(client: Client, members: int, count: int) -> list[ep.Tips]:
    """Return the tips of each member, in the order of the seeds."""
    plates = [random_plate(seed, count) for seed in range(members)]
    results: list[ep.Tips] = client.gather(client.map(solve, plates))
    return results


def main() -> None:
    """Run the study, and print its summary."""
    parser = argparse.ArgumentParser(description="The largest K_I of random crack maps.")
    parser.add_argument("scheduler", nargs="?", help="the address of a cluster's scheduler")
    parser.add_argument("--members", type=int, default=100, help="the number of maps")
    parser.add_argument("--count", type=int, default=50, help="the number of cracks in each")
    given = parser.parse_args()
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with Client(given.scheduler) if given.scheduler else Client(**local) as client:
        results = run(client, given.members, given.count)
    lone = math.sqrt(math.pi * HALF_LENGTH)
    low, median, high = np.percentile([tips.k_i.max() / lone for tips in results], [10, 50, 90])
    print(f"{sum(tips.converged for tips in results)} of {len(results)} maps reached the tolerance")
    print(f"{sum(bool(tips.warnings) for tips in results)} have warnings, in their tips.warnings")
    print(f"largest K_I over that of a lone crack: median {median:.3f}")
    print(f"80 % of the maps lie between {low:.3f} and {high:.3f}")


if __name__ == "__main__":
    main()
