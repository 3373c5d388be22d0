"""Whether rounding steers a result: turned_benchmark.py SELVAGE STUDY... [--timeout SECONDS]

Each study is solved as it is, with OpenBLAS's SkylakeX kernels if the processor has them. It is solved again with
the Haswell kernels, and with its model and its loads turned by an odd angle. Both must end alike, and agree within
their estimates. Needs python3-gmsh, which writes the turned model, and python3-numpy.
"""
import argparse
import json
import math
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import gmsh
import numpy as np

AXIS = np.array([2, -3, 6]) / 7
ANGLE = 0.83
CROSS = np.cross(np.eye(3), AXIS)
TURN = np.eye(3) + math.sin(ANGLE) * CROSS + (1 - math.cos(ANGLE)) * CROSS @ CROSS
# Where each entry of a tensor stands in a study's list of six.
TENSOR_PLACES = [[0, 3, 5], [3, 1, 4], [5, 4, 2]]


def turned(value: Any) -> Any:
    """Every list of three numbers is taken for a vector, and one of six for a stress."""
    if isinstance(value, dict):
        return {key: turned(item) for key, item in value.items()}
    if not isinstance(value, list):
        return value
    numbers = all(isinstance(item, (int, float)) for item in value)
    if numbers and len(value) == 3:
        return (TURN @ value).tolist()
    if numbers and len(value) == 6:
        stress = TURN @ np.array(value)[TENSOR_PLACES] @ TURN.T
        return stress[[0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2]].tolist()
    return [turned(item) for item in value]


def write_turned(study: Path, folder: Path) -> Path:
    content = json.loads(study.read_text())
    model = folder / f"{study.stem}.step"
    gmsh.initialize()
    gmsh.option.setNumber("General.Terminal", 0)
    gmsh.option.setString("Geometry.OCCTargetUnit", "MM")
    gmsh.model.occ.rotate(gmsh.model.occ.importShapes(str(study.parent / content["model"])), 0, 0, 0, *AXIS, ANGLE)
    gmsh.model.occ.synchronize()
    gmsh.write(str(model))
    gmsh.finalize()
    copy = folder / study.name
    copy.write_text(json.dumps({**turned(content), "model": model.name}))
    return copy


def solve(selvage: str, study: Path, kernels: str, timeout: float) -> dict[str, Any]:
    try:
        done = subprocess.run([selvage, "solve", study, "--json"], capture_output=True, text=True, timeout=timeout,
                              env={**os.environ, "OPENBLAS_CORETYPE": kernels})
    except subprocess.TimeoutExpired:
        return {"status": "unfinished"}
    return {**json.loads(done.stdout or "{}"), "status": done.returncode}


def disagreements(one: dict[str, Any], other: dict[str, Any]) -> dict[str, float]:
    """Each difference, over the sum of what the two results allow for."""
    a, b = one["history"][-1], other["history"][-1]
    return {name: abs(a[name] / b[name] - 1) / (a[allowance] + b[allowance])
            for name, allowance in (("energy", "estimated_error"), ("regular_peak", "peak_uncertainty"))
            if a.get(name) and b.get(name)}


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("selvage")
    parser.add_argument("studies", nargs="+", type=Path)
    parser.add_argument("--timeout", type=float, default=120)
    args = parser.parse_args()
    newest = "SkylakeX" if "avx512vl" in Path("/proc/cpuinfo").read_text() else "Haswell"
    agreeing = 0
    for study in args.studies:
        with tempfile.TemporaryDirectory() as folder:
            both = (solve(args.selvage, study, newest, args.timeout),
                    solve(args.selvage, write_turned(study, Path(folder)), "Haswell", args.timeout))
        solved = all("history" in result for result in both)
        shares = disagreements(*both) if solved else {}
        agrees = solved and both[0]["status"] == both[1]["status"] and max(shares.values(), default=0) <= 1
        agreeing += agrees
        print(f"{study.stem:24}{'ok  ' if agrees else 'MISS'}",
              *(f"{result['unknowns']:6} in {result['seconds']['total']:5.1f} s" if solved else result["status"]
                for result in both),
              *(f"{name} {share:.2f}" for name, share in shares.items()), sep="  ", flush=True)
    print(f"{agreeing} of {len(args.studies)} agree")
    return agreeing < len(args.studies)


if __name__ == "__main__":
    sys.exit(main())
