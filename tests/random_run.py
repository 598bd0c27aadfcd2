"""Random designs of every kind and set in one pass, on all cores, and the counts of their outcomes.

python tests/random_run.py [START] STOP

A crash or a stall of the kernel counts as a failure of its seed, and the pass goes on.
"""

import faulthandler
import multiprocessing
import os
import random
import signal
import sys
import time
import warnings
from collections import Counter
from multiprocessing.connection import wait

from random_designs import verdict
from random_sets import compound_verdict, planetary_verdict

# In each 200 seeds. A worm wheel and a planetary set each take as long as ten other designs.
SHARES = {
    **{"spur": 22, "spherical": 28, "helical": 22, "conical": 16, "internal": 18, "rack": 14},
    **{"worm": 14, "worm_wheel": 4, "cycloid": 14, "bevel": 20, "face": 10, "spline": 10},
    **{"compound": 6, "planetary": 2},
}
_TURNS = [kind for kind, count in SHARES.items() for _ in range(count)]
random.Random(0).shuffle(_TURNS)
_PATIENCE = 300  # seconds of processor time, so that a busy machine causes no failure


def plan(seed):
    """The kind, and whether it is drilled: every kind in one of each ten rounds."""
    rounds, place = divmod(seed, len(_TURNS))
    return _TURNS[place], (rounds + place) % 10 == 0


def options(seed):
    rng = random.Random(f"options {seed}")
    most_teeth = 400 if rng.random() < 0.1 else 60
    return {"features": 0.3 * (rng.random() < 1 / 3), "most_teeth": most_teeth}


def outcome(seed):
    kind, drilled = plan(seed)
    if kind == "planetary":
        return planetary_verdict(seed // 3, drilled=drilled)
    if kind == "compound":
        return compound_verdict(seed, drilled)
    return verdict(seed, kind, drilled=drilled, **options(seed))


def _serve(line):
    warnings.simplefilter("error", RuntimeWarning)
    faulthandler.register(signal.SIGPROF, chain=True)  # says where, and ends the process
    while (seed := line.recv()) is not None:
        signal.setitimer(signal.ITIMER_PROF, _PATIENCE)
        try:
            line.send(outcome(seed))
        except Exception as error:
            line.send(f"FAILED: {error!r:.120}")


def outcomes(seeds):
    """Each seed with its outcome and its seconds, as they finish."""
    left, busy = iter(seeds), {}

    def employ(line=None):
        if line is None:
            line, other = multiprocessing.Pipe()
            with other:
                multiprocessing.Process(target=_serve, args=(other,), daemon=True).start()
        line.send(seed := next(left, None))
        if seed is not None:
            busy[line] = seed, time.monotonic()

    for _ in range(os.cpu_count()):
        employ()
    while busy:
        for line in wait(list(busy)):
            seed, start = busy.pop(line)
            try:
                found = line.recv()
            except EOFError:
                found, line = "FAILED: a crash or a stall", None
            yield seed, found, time.monotonic() - start
            employ(line)


def main(seeds):
    counts, causes = Counter(), Counter()
    for seed, found, seconds in outcomes(seeds):
        (kind, drilled), word = plan(seed), found.split(":")[0]
        print(f"seed {seed}, {kind}, {seconds:.1f} s: {found}", file=sys.stderr, flush=True)
        causes[found] += 1
        for row in (kind, "all"):
            counts[row, word] += 1
            counts[row, "drilled"] += drilled and word in ("built", "warned")
    for found, count in causes.most_common():
        print(f"{count:6} {found}")
    columns = "built", "drilled", "warned", "refused", "rough", "FAILED"
    print("\n| Kind |", " | ".join(columns), "|")
    for row in (*SHARES, "all"):
        print(f"| {row} |", " | ".join(str(counts[row, word]) for word in columns), "|")
    return counts["all", "FAILED"]


if __name__ == "__main__":
    sys.exit(bool(main(range(*map(int, sys.argv[1:])))))
