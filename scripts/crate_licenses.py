#!/usr/bin/env python3
"""Print the licences of the crates in a build for the Rust target named, for a release to carry."""

import json
import re
import subprocess
import sys
from pathlib import Path

NOTICE = re.compile(r"(un)?licen[cs]e|copying|copyright|notice", re.IGNORECASE)


def cargo(*words: str) -> str:
    """The output of a cargo command."""
    return subprocess.check_output(["cargo", *words, "--locked"], encoding="utf-8")


def main(target: str) -> None:
    """List the crates, then each distinct text once, with the crates that ship it."""
    tree = cargo(
        "tree", "--edges=normal,no-proc-macro", "--prefix=none", "--target", target
    )
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    metadata = json.loads(
        cargo("metadata", "--format-version=1", "--filter-platform", target)
    )
    texts: dict[str, list[str]] = {}
    print("Gardenpath is built with these crates, whose source is on crates.io.\n")
    for crate in metadata["packages"]:
        if (
            crate["source"] is None
            or (crate["name"], f"v{crate['version']}") not in linked
        ):
            continue
        name = f"{crate['name']} {crate['version']}"
        print(f"{name}: {crate['license'] or 'see its text below'}")
        for path in sorted(Path(crate["manifest_path"]).parent.iterdir()):
            if path.is_file() and NOTICE.match(path.name):
                text = path.read_text(encoding="utf-8", errors="replace").strip()
                texts.setdefault(text, []).append(name)
    for text, names in texts.items():
        print(f"\n{'=' * 80}\n{', '.join(names)}\n\n{text}")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit("usage: scripts/crate_licenses.py TARGET")
    main(sys.argv[1])
