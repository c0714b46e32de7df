"""The cache of compiled code: when it is damaged, and whether compiling pays with or without it."""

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


PAYS = """
import sys
from tiny import kernel
from legacy_port.programs.core import jit

def pays(*seconds):
    print(*(jit.compiling_pays(kernel.run, plain, compiling_seconds=10) for plain in seconds), "numba" in sys.modules)

"""


def test_compiling_unasked_pays_sooner_once_the_code_is_cached(tmp_path):
    def run(script, **variables):
        environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")} | variables
        command = [sys.executable, "-c", PAYS + script]
        return subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True).stdout

    (tmp_path / "tiny").mkdir()
    (tmp_path / "tiny/kernel.py").write_text("def run(x):\n    return x\n")
    assert run("pays(1.4); pays(4.9, 5.1); jit.jitted(kernel.run)(1.0)") == "False False\nFalse True True\n"
    assert run("pays(1.4, 1.6)") == "False True True\n"
    assert run("pays(99)", NUMBA_DISABLE_JIT="1") == "False True\n"
    nowhere_to_cache = "jit._cached = lambda numba, kernel: numba.njit(kernel); pays(9.9, 10.1)"
    assert run(nowhere_to_cache) == "False True True\n"
