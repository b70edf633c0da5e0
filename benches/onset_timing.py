#!/usr/bin/env python3
"""Compare each decision's onset_ms with the instant its frame appeared on the X server.

It stands in for a photodiode by polling a pixel of the patch, so it leaves out the lag of a real
compositor and monitor. Needs xvfb, xdotool and libxtst6.
"""

import argparse
import os
import random
import statistics
import sys
import time
from dataclasses import dataclass
from pathlib import Path

from played import HEADER, Game, game, summary
from xserver import BenchError, cpu_seconds, wait_for, xvfb

POLL_S = 0.0003
PATCH_INSET = 20


@dataclass(frozen=True)
class Change:
    """The pixel turned white after `after_ns` and by `by_ns`."""

    after_ns: int
    by_ns: int


def await_patch(played: Game, white: bool, seconds: float) -> Change | None:
    """Poll until the patch is as asked, or for `seconds`."""
    x, y = played.window.x + PATCH_INSET, played.window.y + PATCH_INSET
    start = before = time.monotonic_ns()
    while (asked := time.monotonic_ns()) - start < seconds * 1e9:
        if played.server.is_white(x, y) == white:
            return Change(before, time.monotonic_ns())
        before = asked
        time.sleep(POLL_S)
    return None


def play(played: Game, rng: random.Random) -> list[Change]:
    """Answer each decision when the patch shows it, up to the closing screen."""
    changes: list[Change] = []
    progress = time.monotonic()
    wait_for("the first screen", played.follow)
    while played.follow() != "closing":
        if time.monotonic() - progress > 60:
            raise BenchError(f"no decision for 60 s, on the screen `{played.stage}`")
        if not played.in_trial():
            played.server.tap("space")
        if change := await_patch(played, True, 1):
            changes.append(change)
            time.sleep(rng.uniform(0.05, 0.15))
            key = rng.choice(("left", "right"))
            played.server.press(key)
            closed = await_patch(played, False, 10)
            played.server.release(key)
            if closed is None:
                raise BenchError("the patch stayed white after a response")
            progress = time.monotonic()
    return changes


def main() -> None:
    """Play one session and print the differences."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path, help="the gardenpath program")
    parser.add_argument(
        "--sentences", type=int, default=25, help="of 4 to 7 decisions each"
    )
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    if args.sentences < 1:
        parser.error("--sentences must be at least 1")

    load = os.getloadavg()[0]
    with (
        xvfb() as server,
        game(server, args.binary.resolve(), args.sentences, 200, {}) as played,
    ):
        pid = played.process.pid
        cpu_s, wall_s = cpu_seconds(pid), time.monotonic()
        changes = play(played, random.Random(args.seed))
        cpu_s, wall_s = cpu_seconds(pid) - cpu_s, time.monotonic() - wall_s
        time.sleep(1)
        rows, zero = played.decisions(), played.zero_ns()
    if len(rows) != len(changes):
        raise BenchError(
            f"the patch lit {len(changes)} times for {len(rows)} decisions"
        )

    # The server answers no request while it draws, so the first white reply is the better bound.
    errors = [
        float(r["onset_ms"]) - (c.by_ns - zero) / 1e6 for r, c in zip(rows, changes)
    ]
    widths = [(change.by_ns - change.after_ns) / 1e6 for change in changes]
    print(
        f"{os.cpu_count()} cores; load {load:.1f} before; real-time priority: {server.realtime}"
    )
    print(
        f"\nonset_ms minus the instant the pixel was first seen white, in ms\n{HEADER}"
    )
    print(summary("gardenpath", errors, cpu_s, wall_s))
    print(f"\nThe session's first decision: {errors[0]:.3f} ms.")
    print(
        f"Polling places a change within {statistics.median(widths):.3f} ms at the median "
        f"and {max(widths):.3f} ms at worst."
    )
    print(
        f"Flagged decisions, all included: {sum(bool(row['flags']) for row in rows)}."
    )


if __name__ == "__main__":
    try:
        main()
    except BenchError as failure:
        print(f"error: {failure}", file=sys.stderr)
        sys.exit(2)
