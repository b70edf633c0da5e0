#!/usr/bin/env python3
"""Times the way from a board report to its stamp. Target: 99% within 1 ms.

The virtual board logs the instant just before it sends each report, and the driver, in another
process, logs the stamp that it gives to it. Bluetooth and a board's own sampling are not included.
"""

import argparse
import os
import resource
import statistics
import subprocess
import sys
import tempfile
from decimal import Decimal
from pathlib import Path

TARGET_MS = 1.0


def reports(log: Path) -> list[tuple[Decimal, str]]:
    """The Unix time and bytes of each report from the board."""
    lines = log.read_text(encoding="utf-8").splitlines()
    zero = next(
        Decimal(line.split()[-1]) for line in lines if line.startswith("# time 0")
    )
    rows = (line.split(" ", 2) for line in lines)
    return [
        (zero + Decimal(at), data) for at, direction, data in rows if direction == "<"
    ]


def children_cpu_s() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path, help="a built gardenpath")
    parser.add_argument("--seconds", type=float, default=30, help="how long to measure")
    args = parser.parse_args()
    command = [str(args.binary.resolve()), "board"]

    with tempfile.TemporaryDirectory() as folder:
        socket, sent_log, stamped_log = (
            Path(folder, name) for name in ("s", "sent", "stamped")
        )
        with subprocess.Popen(
            [*command, "virtual", "--socket", str(socket), "--log", str(sent_log)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        ) as board:
            assert board.stdin and board.stdout
            print("on 62", file=board.stdin, flush=True)
            board.stdout.readline()
            subprocess.run(
                [
                    *command,
                    "monitor",
                    "--seconds",
                    str(args.seconds),
                    "--log",
                    str(stamped_log),
                ],
                env={**os.environ, "GARDENPATH_VIRTUAL_BOARD": str(socket)},
                stdout=subprocess.DEVNULL,
                check=True,
            )
            cpu_s = children_cpu_s()
        sent, stamped = reports(sent_log), reports(stamped_log)

    if [data for _, data in sent[: len(stamped)]] != [data for _, data in stamped]:
        sys.exit("reports were lost or changed on the way, so they cannot be paired")
    delays = [float(end - start) * 1000 for (start, _), (end, _) in zip(sent, stamped)]
    p99 = statistics.quantiles(delays, n=100, method="inclusive")[98]
    within = sum(delay < TARGET_MS for delay in delays) / len(delays)
    print(
        f"{len(delays)} reports in {args.seconds:g} s of wall time; the reader used {cpu_s:.2f} s of CPU"
    )
    print(
        f"report to stamp, ms: least {min(delays):.3f}, median {statistics.median(delays):.3f}, "
        f"99th percentile {p99:.3f}, most {max(delays):.3f}"
    )
    print(
        f"{within:.2%} within {TARGET_MS:g} ms: target {'met' if within >= 0.99 else 'MISSED'}"
    )
    return 0 if within >= 0.99 else 1


if __name__ == "__main__":
    sys.exit(main())
