"""What the benchmarks share."""

import copy
import subprocess
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from statistics import median
from typing import Any


def best(action: Callable[[], object], repeats: int = 5) -> float:
    """The least of several times, in seconds."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        action()
        times.append(time.perf_counter() - start)
    return min(times)


def side_by_side(*actions: Callable[[], object], rounds: int, repeats: int = 1) -> list[float]:
    """The least time of each. They take turns, so that a busy spell slows all of them alike."""
    times = [[best(action, repeats) for action in actions] for _ in range(rounds)]
    return [min(own) for own in zip(*times, strict=True)]


def mean_over(action: Callable[[], object], spell: float) -> float:
    """The mean time of as many calls as fill a spell of seconds."""
    start, calls = time.perf_counter(), 0
    while (spent := time.perf_counter() - start) < spell:
        action()
        calls += 1
    return spent / calls


def median_ratio(times: Sequence[float], yardsticks: Sequence[float]) -> float:
    """Of times taken in turns. A machine's speed drifts, so only those of one turn are compared."""
    return median(own / other for own, other in zip(times, yardsticks, strict=True))


@contextmanager
def served(*command: object, **options: Any) -> Iterator[Callable[[str], float]]:
    """A way to ask a running program, which answers each line with "seconds" and a time."""
    with subprocess.Popen(
        list(map(str, command)), stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, **options
    ) as program:

        def ask(request: str) -> float:
            print(request, file=program.stdin, flush=True)
            answer = next(line for line in program.stdout or () if "seconds" in line)
            return float(answer.split()[-1])

        yield ask


def output(*command: object, cwd: str | None = None) -> str:
    return subprocess.run(
        list(map(str, command)),
        cwd=cwd,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        check=True,
    ).stdout


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def heading(*cells: str) -> None:
    print()
    row(*cells)
    print("|" + "---|" * len(cells))


def afresh(function: Callable[[Any], object], subject: object) -> Callable[[], object]:
    """A gear keeps its tooth and a copy does not, so each call starts from nothing."""
    return lambda: function(copy.deepcopy(subject))
