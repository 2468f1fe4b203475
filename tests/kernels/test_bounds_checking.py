import os
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).parent
OVERRUN = """
import numpy as np
from deap_vega.kernels.decode import decode
from deap_vega.problem.problem import Problem
from deap_vega.model import Activity
from deap_vega.model import Mode
from deap_vega.model import Objective
from deap_vega.model import Project
from deap_vega.model import Resource

jobs = [Activity(id, [Mode(1, {"crew": 1})]) for id in "ab"]
problem = Problem(Project(jobs, [Resource("crew", 1)]), Objective())
genes = np.array([[range(4), [0] * 4, [0] * 4]], np.int32)
short = problem.scratch._replace(free=np.zeros((1, 64), np.uint8), extent=np.array([64]))
decode(problem.arrays, short, genes, np.zeros(1))
"""


def checked(*arguments):
    environment = os.environ | {"NUMBA_BOUNDSCHECK": "1"}
    command = [sys.executable, *arguments]
    return subprocess.run(
        command, env=environment, cwd=HERE.parents[1], capture_output=True, text=True
    )


def test_the_kernels_properties_hold_with_bounds_checking_on():
    done = checked("-m", "pytest", "-q", HERE / "test_decode.py", HERE / "test_tuned.py")
    assert done.returncode == 0, done.stdout
    # The checking is really on, in the vector steps too: one lane past the end is caught.
    assert "IndexError" in checked("-c", OVERRUN).stderr
