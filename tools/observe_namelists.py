"""Read each case of golden/machines/namelist_cases.csv with gfortran, and write what it gives into that table.

To add a case, add a row with its input and run this.
"""

import csv
import json
import subprocess
import tempfile
from pathlib import Path

CASES = Path(__file__).resolve().parent.parent / "golden/machines/namelist_cases.csv"
UNSET = -99.0
ELEMENTS = [
    "X",
    "Y",
    *(f"V({i})" for i in range(1, 6)),
    *(f"M({i},{j})" for j in (1, 2) for i in (1, 2, 3)),
    *(f"Z({i})" for i in range(3)),
]
READER = f"""
double precision :: x = {UNSET}, y = {UNSET}, v(5) = {UNSET}, m(3,2) = {UNSET}, z(0:2) = {UNSET}
integer :: status
namelist /g/ x, y, v, m, z
open (1, file='case.nml', status='old')
read (1, nml=g, iostat=status)
if (status == 0) print *, x, y, v, m, z
end
"""


def observe(text: str, folder: Path) -> str:
    """The elements that gfortran sets, as JSON, or ERROR if the READ fails or meets the end of the file."""
    (folder / "case.nml").write_bytes(text.encode())
    done = subprocess.run([folder / "reader"], cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, text=True)
    numbers = [float(word) for word in done.stdout.split()]
    if not numbers:
        return "ERROR"
    return json.dumps({name: value for name, value in zip(ELEMENTS, numbers, strict=True) if value != UNSET})


def main() -> None:
    """Rewrite the column ``gfortran``."""
    with CASES.open(newline="") as file:
        cases = list(csv.DictReader(file))
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "reader.f90").write_text(READER)
        subprocess.run(["gfortran", "reader.f90", "-o", "reader"], cwd=folder, check=True)
        for case in cases:
            case["gfortran"] = observe(json.loads(case["input"]), folder)
    with CASES.open("w", newline="") as file:
        writer = csv.DictWriter(file, list(cases[0]), lineterminator="\n")
        writer.writeheader()
        writer.writerows(cases)


if __name__ == "__main__":
    main()
