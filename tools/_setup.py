"""Makes a private environment in the checkout, once, with nothing but Python."""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
HOME = ROOT / ".venv"
SCRIPTS = HOME / ("Scripts" if os.name == "nt" else "bin")


def environment(extra: str) -> Path:
    """The Python of an environment that has this checkout installed with ``extra``."""
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("legacy-port needs Python 3.11 or later")
    python, stamp = SCRIPTS / "python", HOME / f"installed-{extra}"
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    if not (stamp.exists() and stamp.read_text() == wanted):
        print(f"Setting up {HOME}; this happens once.", file=sys.stderr)
        if not any(HOME.glob("installed-*")):
            venv.create(HOME, with_pip=True, symlinks=os.name != "nt")
        install = [str(python), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
        if subprocess.run([*install, "-e", f"{ROOT}[{extra}]"], stdout=sys.stderr, stdin=subprocess.DEVNULL).returncode:
            sys.exit("pip could not install the dependencies; its message is above")
        stamp.write_text(wanted)
    return python


def hand_over(python: Path, arguments: list[str]) -> None:
    """Become ``python`` with these arguments."""
    command = [str(python), *arguments]
    if os.name == "nt":
        sys.exit(subprocess.run(command).returncode)
    os.execv(python, command)
