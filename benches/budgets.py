#!/usr/bin/env python3
"""The game's budgets: its first screen, its own time in a frame, its saves and its memory."""

import argparse
import json
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from played import Game
from xserver import BenchError, Server, running, wait_for, xvfb

STUDY = Path(__file__).resolve().parent.parent / "stimuli/study.csv"
SENTENCES = 400
CARD = (370, 220)


def command(binary: Path, results: Path, *experiment: str) -> list[str]:
    """A keyboard session in a 1024x768 window."""
    options = ["--participant", "B", "--results", str(results), "--windowed"]
    return [str(binary), "run", *experiment, *options, "--no-practice", "--mute"]


def first_screen_s(server: Server, binary: Path) -> float:
    """From starting the program to the instructions' white card on the X server."""
    wait_for("the last window to go", lambda: not server.is_white(*CARD) or None)
    with tempfile.TemporaryDirectory() as name:
        start = time.monotonic()
        with running(
            command(binary, Path(name)), env=server.env, stderr=subprocess.DEVNULL
        ) as process:
            while not server.is_white(*CARD):
                if process.poll() is not None:
                    raise BenchError(f"gardenpath exited with {process.returncode}")
                time.sleep(0.005)
            return time.monotonic() - start


def resident_mb(pid: int) -> float:
    """The process's resident memory."""
    status = Path(f"/proc/{pid}/status").read_text(encoding="utf-8")
    return int(status.partition("VmRSS:")[2].split()[0]) / 1024


def write_experiment(folder: Path) -> Path:
    """Sentences that all differ, made by shuffling the study's bunsetsu."""
    lines = STUDY.read_text(encoding="utf-8-sig").splitlines()[1:]
    bunsetsu = sorted(
        {word for line in lines for word in line.split(",")[2].split("/")}
    )
    rng = random.Random(1)
    rows = [
        f"s{n},X,{'/'.join(rng.sample(bunsetsu, 6))},6 6 4 6 6 0\n"
        for n in range(SENTENCES)
    ]
    (folder / "long.csv").write_text(
        "id,condition,sentence,heads\n" + "".join(rows), encoding="utf-8"
    )
    (folder / "long.toml").write_text('stimuli = "long.csv"\nanimation_ms = 20\n')
    return folder / "long.toml"


def long_session(server: Server, binary: Path) -> None:
    """Play every sentence with random answers, and print what the session measured of itself."""
    rng = random.Random(2)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        words = command(binary, folder / "results", str(write_experiment(folder)))
        with running(words, env=server.env, stderr=subprocess.DEVNULL) as process:
            game = Game(server, process, folder / "results")
            memory: dict[int, float] = {}
            while (stage := game.follow()) != "closing":
                if stage == "feedback":
                    done = (game.folder / "trials.csv").read_bytes().count(b"\n") - 1
                    memory[(done + 49) // 50 * 50] = resident_mb(process.pid)
                key = rng.choice(("left", "right")) if stage == "decision" else "space"
                server.press(key)
                server.release(key)
                time.sleep(0.015)
            server.tap("space")
            process.wait(60)
            run = json.loads((game.folder / "session.json").read_bytes())["runs"][0]
    timing = run["timing"]
    print(
        f"own systems, over {timing['frames']} frames: median {timing['own_median_ms']} ms, 99% under {timing['own_p99_ms']} ms"
    )
    print(
        f"frames: median {timing['frame_median_ms']} ms, {timing['dropped_frames']} dropped"
    )
    print(f"slowest action to be synced: {run['slowest_save_ms']:.1f} ms")
    print(
        "resident MB after n sentences:",
        ", ".join(f"{n}: {mb:.0f}" for n, mb in memory.items() if n),
    )


def main() -> None:
    """Measure and print."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path)
    parser.add_argument("--start-only", action="store_true")
    options = parser.parse_args()
    binary = options.binary.resolve()
    with xvfb() as server:
        starts = [first_screen_s(server, binary) for _ in range(10)]
        print(
            f"first screen, 10 starts: median {statistics.median(starts):.2f} s, slowest {max(starts):.2f} s"
        )
        if not options.start_only:
            long_session(server, binary)


if __name__ == "__main__":
    try:
        main()
    except BenchError as error:
        sys.exit(f"error: {error}")
