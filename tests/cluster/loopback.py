#!/usr/bin/python3
"""Run selvage-mpi on this machine alone: RANKS=N loopback.py solve STUDY [OPTIONS]

It stands in for `selvage` in a script that takes a program. BUILD names the build folder.
"""
import os
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def mpirun(build, ranks, *arguments):
    """Ranks talk through shared memory, and reach the launcher through the loopback interface."""
    return [str(word) for word in (
        "mpirun", "--allow-run-as-root", "--oversubscribe", "--host", f"localhost:{ranks}", "-n", ranks,
        "--mca", "pml", "ob1", "--mca", "btl", "self,vader", "--mca", "btl_vader_single_copy_mechanism", "none",
        "--mca", "oob_tcp_if_include", "lo", "--mca", "plm", "isolated", "--mca", "mpi_yield_when_idle", "1",
        Path(build) / "selvage-mpi", *arguments)]


if __name__ == "__main__":
    os.execvp("mpirun", mpirun(os.environ.get("BUILD", ROOT / "build"), os.environ["RANKS"], *sys.argv[1:]))
