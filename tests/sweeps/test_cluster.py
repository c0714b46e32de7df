"""A cluster whose installs are not the sweep's own. Every process here is on this machine."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from distributed import Client, LocalCluster

import legacy_port
from legacy_port.sweeps import cluster

LOCAL = {"host": "127.0.0.1", "scheduler_port": 0, "dashboard_address": None, "silence_logs": 60}


def sweep(address):
    return legacy_port.sweep("scimp", vary={"E1": [0, 1]}, scheduler=address)


def test_a_worker_with_the_same_version_and_other_code_is_refused(tmp_path, monkeypatch):
    copy = tmp_path / "legacy_port"
    shutil.copytree(Path(legacy_port.__file__).parent, copy, ignore=shutil.ignore_patterns("__pycache__"))
    with (copy / "programs/scimp/kernel.py").open("a") as kernel:
        kernel.write("# changed\n")
    with LocalCluster(n_workers=0, **LOCAL) as local, Client(local, set_as_default=False) as client:
        address = local.scheduler_address
        command = [
            sys.executable,
            "-m",
            "dask",
            "worker",
            address,
            "--no-nanny",
            "--no-dashboard",
            "--host",
            "127.0.0.1",
        ]
        environment = os.environ | {"PYTHONPATH": str(tmp_path)}
        with subprocess.Popen(command, cwd=tmp_path, env=environment, stderr=subprocess.DEVNULL) as worker:
            try:
                client.wait_for_workers(1, timeout=120)
                with pytest.raises(legacy_port.InputError, match=r"the worker at \S+ has legacy-port .* and the sweep"):
                    sweep(address)
                monkeypatch.setattr(cluster, "_check_installs", lambda *_: None)  # as if it had joined later
                with pytest.raises(legacy_port.InputError, match="a worker has legacy-port"):
                    sweep(address)
            finally:
                worker.kill()


def test_a_scheduler_without_the_package_is_named(tmp_path):
    script = (
        "import sys; sys.modules['legacy_port'] = None; from distributed import LocalCluster; "
        f"local = LocalCluster(n_workers=0, **{LOCAL}); print(local.scheduler_address, flush=True); input()"
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen([sys.executable, "-c", script], cwd=tmp_path, text=True, **pipes) as scheduler:
        try:
            with pytest.raises(legacy_port.InputError, match="the scheduler needs legacy-port installed"):
                sweep(scheduler.stdout.readline().strip())
        finally:
            scheduler.kill()
