"""The tunnel on 1, 2 and 4 ranks of one thread, on this machine: cluster_benchmark.py BUILD [SIZE]"""
import json
import os
import re
import subprocess
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "cluster"))
from loopback import ROOT, mpirun


def measure(ranks, size):
    command = mpirun(sys.argv[1], ranks, "solve", ROOT / "resources/examples/tunnel.json", "--size", size, "--threads", 1, "--json")
    done = subprocess.run(command, capture_output=True, text=True, check=True,
                          env={**os.environ, "PETSC_OPTIONS": "-ksp_converged_reason :/dev/stderr::append"})
    figures = json.loads(done.stdout)
    iterations = sum(int(count) for count in re.findall(r"iterations (\d+)", done.stderr))
    seconds, memory = figures["seconds"]["total"], figures["peak_memory_mb"]
    print(f"{ranks:5} {figures['unknowns']:9} {seconds:7.1f} s {memory:7.0f} MB {iterations:11}", flush=True)
    return seconds, memory, iterations


print("ranks  unknowns      time     memory  iterations")
one, two, four = (measure(ranks, sys.argv[2] if len(sys.argv) > 2 else 0.185) for ranks in (1, 2, 4))
print(f"Two ranks are {one[0] / two[0]:.2f} times as fast. Four need {four[1] / one[1]:.0%} of the memory each.")
sys.exit(one[0] < 1.6 * two[0] or four[1] > 0.4 * one[1] or not 0 < four[2] <= 2 * one[2])
