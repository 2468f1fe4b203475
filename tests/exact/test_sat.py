import threading

from ortools.sat.python import cp_model

from deap_vega.exact import sat


class Deaf:
    """A solver in a step that ignores requests to stop."""

    def __init__(self):
        self.released = threading.Event()

    def solve(self, *_):
        self.released.wait()
        return cp_model.OPTIMAL

    def stop_search(self):
        pass


def test_a_search_that_will_not_stop_is_left_behind_and_proves_nothing():
    solver = Deaf()
    try:
        assert sat.run(solver, cp_model.CpModel(), halted=lambda: True) == cp_model.UNKNOWN
    finally:
        solver.released.set()
