"""The cache of compiled code, when it is damaged."""

import os
import struct
import subprocess
import sys

import pytest

SCRIPT = "from tiny import kernel; from legacy_port.programs.core.jit import jitted; print(jitted(kernel.run)(1.0))"
CONSTANT = 1234.5678


def cut_short(data):
    return data[: len(data) // 2]


def change_the_constant(data):
    return data.replace(struct.pack("d", CONSTANT), struct.pack("d", 2 * CONSTANT))


@pytest.mark.parametrize(
    ("files", "damage"), [("*.nbi", cut_short), ("*.nbc", cut_short), ("*.nbc", change_the_constant)]
)
def test_a_damaged_cache_is_rebuilt(tmp_path, files, damage):
    def run():
        environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
        return subprocess.run(
            [sys.executable, "-c", SCRIPT], cwd=tmp_path, env=environment, capture_output=True, text=True
        )

    (tmp_path / "tiny").mkdir()
    (tmp_path / "tiny/kernel.py").write_text(f"def run(x):\n    return x * {CONSTANT}\n")
    run()
    (file,) = (tmp_path / "cache").rglob(files)
    assert damage(file.read_bytes()) != file.read_bytes()
    file.write_bytes(damage(file.read_bytes()))
    rebuilt, later = run(), run()
    assert rebuilt.stdout == later.stdout == f"{CONSTANT}\n"
    assert "damaged" in rebuilt.stderr
    assert later.stderr == ""
