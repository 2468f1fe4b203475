"""Whatever befalls the compiled code on disk, a run gives its answer."""

import os
import resource
import subprocess
import sys

import pytest

# One small kernel stands for all, since the real ones take long to compile.
SCRIPT = """
import numpy as np
from deap_vega.kernels.niches import admit_all, empty_population
from deap_vega.problem.warm_up import make_ready

population = empty_population(1, 3, 1)
make_ready([admit_all], lambda: admit_all(population, population.genes, np.ones((1, 2)), 7))
print(population.source[0], "compiled" if admit_all.stats.cache_misses else "loaded")
"""
FOLDER = "from deap_vega.kernels.cache import cache_folder; print(cache_folder())"


def python(script, cache, prepare=None, **variables):
    environment = os.environ | variables | {"NUMBA_CACHE_DIR": str(cache)}
    command = [sys.executable, "-B", "-c", script]
    done = subprocess.run(
        command, env=environment, capture_output=True, text=True, preexec_fn=prepare
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.strip(), done.stderr


def no_room():
    resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))


@pytest.fixture(scope="module")
def warm(tmp_path_factory):
    cache = tmp_path_factory.mktemp("cache")
    assert python(SCRIPT, cache, NUMBA_DISABLE_JIT="1")[0] == "7 compiled"
    return cache


@pytest.mark.parametrize("damage", [lambda _: b"", lambda data: data[:-900] + bytes(900)])
def test_a_damaged_file_is_compiled_again_and_replaced(warm, damage):
    (file,) = warm.glob("*/*.nbc")
    file.write_bytes(damage(file.read_bytes()))
    out, err = python(SCRIPT, warm)
    assert out == "7 compiled" and "compiling" in err


def test_a_warm_cache_that_cannot_be_written_is_used(warm):
    refuse = """
import sys
def refuse(event, arguments):
    writes = event == "open" and arguments[2] & 3 and "cache" in str(arguments[0])
    if writes or event == "os.mkdir":
        raise OSError(30, "Read-only file system")
sys.addaudithook(refuse)
"""
    assert python(refuse + SCRIPT, warm) == ("7 loaded", "")


def test_a_full_disk_is_told_and_costs_no_answer(tmp_path):
    out, err = python(SCRIPT, tmp_path, no_room)
    assert out == "7 compiled" and "cannot be kept" in err
    assert not list(tmp_path.glob("*/*.tmp"))


def test_each_processor_has_its_own_folder(tmp_path):
    settings = [{}, {"NUMBA_CPU_NAME": "generic"}, {"NUMBA_CPU_FEATURES": "+sse2"}]
    assert len({python(FOLDER, tmp_path, **variables)[0] for variables in settings}) == 3
