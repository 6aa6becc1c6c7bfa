"""Holds `orme review` to the transcript of the reference. Usage: tool.py TOOL TABLES TRANSCRIPT"""

from __future__ import annotations

import csv
import math
import re
import struct
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from itertools import zip_longest
from pathlib import Path

Row = dict[str, str]

# The tool numbers the sources in an order of its own, so its sums are rounded differently.
TOLERANCE = 1e-9


def bits(row: Row, *columns: str) -> str:
    numbers = [float(row[column]) for column in columns]
    return " ".join("nan" if math.isnan(number) else struct.pack(">d", number).hex() for number in numbers)


def rows_of(path: Path) -> list[Row]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def transcript(tool: str, table: Path, work: Path) -> Iterator[str]:
    files = [word for name in ("sources", "episodes", "cleaned") for word in (f"--{name}", str(work / name))]
    with (work / "rounds").open("wb") as out:
        run = subprocess.run([tool, "review", table, "--errors", *files], stdout=out, stderr=subprocess.PIPE)
    if run.returncode != 0:
        sys.exit(run.stderr.decode())
    yield f"review {table.stem} {'false' if b'in no order' in run.stderr else 'true'}"
    for row in rows_of(work / "rounds"):
        yield f"round {row['round']} {bits(row, 'heat', 'damp', 'heat_se', 'damp_se')}"
    sources = rows_of(work / "sources")
    yield from (f"source {row['source']} {bits(row, 'score')}" for row in sources)
    yield from (f"suspect {row['source']} {row['kind']} {row['sentence']}" for row in sources if row["suspect"] == "1")
    for row in rows_of(work / "episodes"):
        yield "episode {source} {column} {first} {last} {} {kind} {sentence}".format(bits(row, "size"), **row)
    faulty = {(row["round"], row["source"]) for row in rows_of(work / "cleaned") if row["faulty"] == "1"}
    places = [place for place, row in enumerate(rows_of(table)) if (row["round"], row["source"]) in faulty]
    yield " ".join(["faulty", *map(str, places)])


def agree(ours: str, theirs: str) -> bool:
    if not all(re.fullmatch("[0-9a-f]{16}", word) for word in (ours, theirs)):
        return ours == theirs
    first, second = struct.unpack(">2d", bytes.fromhex(ours + theirs))
    return math.isclose(first, second, rel_tol=TOLERANCE, abs_tol=TOLERANCE)


def main(tool: str, tables: str, reference: str) -> None:
    with tempfile.TemporaryDirectory() as work:
        paths = [Path(tables, f"{kind}.csv") for kind in ("numbered", "dated", "text")]
        lines = [line for path in paths for line in transcript(tool, path, Path(work))]
    for expected, line in zip_longest(Path(reference).read_text("utf-8").splitlines(), lines, fillvalue=""):
        if not all(agree(*words) for words in zip_longest(expected.split(), line.split(), fillvalue="")):
            sys.exit(f"C:    {expected}\ntool: {line}")


if __name__ == "__main__":
    main(*sys.argv[1:])
