"""The peer in key_timing.py: a PsychoPy trial loop that prints when it says each key went down.

It is set up as PsychoPy advises for reaction times: the Psychtoolbox keyboard queue, which stamps
keys on a thread of its own, and raised priority. Xvfb has no vertical blank, so the loop sleeps to
60 Hz; flipping flat out would starve PsychoPy's own keyboard thread.
"""

# PsychoPy has no type information, and is not installed where the types are checked.
# mypy: disable-error-code="import-not-found, import-untyped"

import sys
import time

import psychopy
from psychopy import core, logging, visual
from psychopy.hardware import keyboard

FRAME_S = 1 / 60


def monotonic_minus_psychopy_s() -> float:
    """The offset between the two clocks, from the tightest of several readings."""
    readings = [
        (time.monotonic(), float(logging.defaultClock.getTime()), time.monotonic())
        for _ in range(20)
    ]
    before, theirs, after = min(readings, key=lambda reading: reading[2] - reading[0])
    return (before + after) / 2 - theirs


def main() -> None:
    """Write lines to the file named first, from a window of the width and height named next."""
    logging.console.setLevel(logging.ERROR)
    size = (int(sys.argv[2]), int(sys.argv[3]))
    window = visual.Window(size, pos=(0, 0), title="PsychoPy", checkTiming=False)
    words = visual.TextStim(window, "SHIFT or REDUCE?")
    keys = keyboard.Keyboard(backend="ptb")
    if keys.getBackend() != "ptb":
        sys.exit("PsychoPy could not load Psychtoolbox, its best keyboard backend")
    words.draw()
    window.flip()
    core.rush(True)
    with open(sys.argv[1], "w", buffering=1, encoding="utf-8") as out:
        print("ready", psychopy.__version__, file=out)
        while True:
            time.sleep(FRAME_S - time.monotonic() % FRAME_S)
            words.draw()
            window.flip()
            for key in keys.getKeys(["left", "right"], waitRelease=False):
                down_s = key.tDown + monotonic_minus_psychopy_s()
                print(key.name, round(down_s * 1e9), file=out)


if __name__ == "__main__":
    main()
