#!/usr/bin/env python3
"""Time `gardenpath check` on large stimulus tables, and on ones past the limits.

Usage: benches/check.py PATH_TO_GARDENPATH
"""

import csv
import html
import os
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Iterator
from pathlib import Path

STUDY = Path(__file__).resolve().parent.parent / "stimuli" / "study.csv"
RUNS = 3
MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
PACKAGE = "http://schemas.openxmlformats.org/package/2006/relationships"


def rows(count: int) -> Iterator[list[str]]:
    """The study's rows, with all seven columns, made distinct by leading kana."""
    with STUDY.open(encoding="utf-8-sig", newline="") as file:
        header, *study = csv.reader(file)
    yield header
    for number in range(count):
        row = dict(zip(header, study[number % len(study)], strict=True))
        prefix = "".join("かきくけこさしすせそ"[int(digit)] for digit in str(number))
        row["id"] = f"s{number}"
        row["sentence"] = prefix + row["sentence"]
        row["reading"] = prefix + row["reading"]
        yield list(row.values())


def write_csv(path: Path, count: int, encoding: str) -> Path:
    with path.open("w", encoding=encoding, newline="") as file:
        csv.writer(file).writerows(rows(count))
    return path


def relationship(kind: str, target: str) -> str:
    link = f'<Relationship Id="r1" Type="{OFFICE}/{kind}" Target="{target}"/>'
    return f'<Relationships xmlns="{PACKAGE}">{link}</Relationships>'


def write_xlsx(path: Path, table: Iterator[list[str]]) -> Path:
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as book:
        book.writestr("_rels/.rels", relationship("officeDocument", "xl/workbook.xml"))
        book.writestr(
            "xl/_rels/workbook.xml.rels", relationship("worksheet", "worksheets/s.xml")
        )
        book.writestr(
            "xl/workbook.xml",
            f'<workbook xmlns="{MAIN}" xmlns:r="{OFFICE}"><sheets>'
            '<sheet name="s" sheetId="1" r:id="r1"/></sheets></workbook>',
        )
        with book.open("xl/worksheets/s.xml", "w") as sheet:
            sheet.write(f'<worksheet xmlns="{MAIN}"><sheetData>'.encode())
            for row in table:
                cells = (
                    f'<c t="inlineStr"><is><t>{html.escape(c)}</t></is></c>'
                    for c in row
                )
                sheet.write(f"<row>{''.join(cells)}</row>".encode())
            sheet.write(b"</sheetData></worksheet>")
    return path


def measure(label: str, command: list[str], expected_status: int) -> None:
    """Print the median run."""
    runs: list[tuple[float, float, float]] = []
    for _ in range(RUNS):
        start = time.perf_counter()
        process = subprocess.Popen(
            command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
        )
        _, status, usage = os.wait4(process.pid, 0)
        wall = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode != expected_status:
            sys.exit(
                f"{label}: exit status {process.returncode}, not {expected_status}"
            )
        runs.append((usage.ru_utime + usage.ru_stime, wall, usage.ru_maxrss / 1024))
    cpu, wall, megabytes = sorted(runs)[RUNS // 2]
    print(f"{label:<40}{cpu:>8.2f}{wall:>8.2f}{megabytes:>9.0f}", flush=True)


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)

    def check(label: str, table: Path, *flags: str, status: int = 0) -> None:
        measure(label, [sys.argv[1], "check", str(table), *flags], status)

    print(f"{'table':<40}{'CPU s':>8}{'wall s':>8}{'peak MB':>9}")
    with tempfile.TemporaryDirectory() as folder:
        text, book = Path(folder, "t.csv"), Path(folder, "t.xlsx")
        for count in (10_000, 500_000, 100_000):
            check(f"{count:,} rows, UTF-8", write_csv(text, count, "utf-8-sig"))
        check("100,000 rows, UTF-8, --json", text, "--json")
        check("100,000 rows, Shift_JIS", write_csv(text, 100_000, "cp932"))
        check("100,000 rows, xlsx", write_xlsx(book, rows(100_000)))
        check("500,001 rows, refused", write_csv(text, 500_001, "utf-8-sig"), status=1)
        bomb = write_xlsx(book, (["a" * 2**20] for _ in range(1024)))
        check("xlsx that unpacks to 1 GB, refused", bomb, status=1)


if __name__ == "__main__":
    main()
