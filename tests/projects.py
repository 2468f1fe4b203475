"""Seeded random projects for tests, with any feature switched on or off."""

import random

from hypothesis import strategies as st

from deap_vega.model import Activity, Availability, Link, Mode, Project, Resource


def random_project(seed, size=6, *, features=True, renewables=2, amounts=1, periods=1, slack=0.5):
    """`amounts` and `periods` scale quantities and times. With features it may be infeasible."""
    rng = random.Random(seed)

    def amount(most):
        return rng.randint(0, most * amounts)

    def period(least, most):
        return rng.randint(least * periods, most * periods)

    def sometimes(chance):
        return features and rng.random() < chance

    def mode():
        demands = {f"R{k}": amount(3) for k in range(renewables)} | {
            "N0": amount(5),
            "N1": amount(5),
        }
        duration = 0 if sometimes(0.1) else period(1, 4)
        return Mode(duration, demands, fixed_cost=rng.randint(0, 900) / 100 if features else 0)

    def link(before):
        if sometimes(0.5):
            return Link(f"a{before}", rng.choice(["FS", "SS", "FF", "SF"]), period(-3, 3))
        return f"a{before}"

    activities = [
        Activity(
            f"a{j}",
            [mode() for _ in range(rng.randint(1, 3))],
            [link(i) for i in range(j) if rng.random() < 1.5 / size],
            earliest_start=period(0, 5) if sometimes(0.2) else 0,
            latest_finish=period(4, 2 * size + 4) if sometimes(1 / size) else None,
        )
        for j in range(size)
    ]
    rng.shuffle(activities)  # the file's order need not be a feasible list
    resources = []
    for k in range(renewables):
        first = period(0, 5)
        spans = [Availability(first, first + period(0, 4), amount(6))] if sometimes(0.5) else []
        capacity = None if sometimes(0.15) else 3 * amounts + amount(2)
        if spans and spans[0].capacity >= 3 * amounts and sometimes(0.5):
            capacity = 2 * amounts  # some modes fit only while the capacity is raised
        resources.append(
            Resource(f"R{k}", capacity, unit_cost=rng.randint(0, 3), availability=spans)
        )
    for name in ("N0", "N1"):
        uses = [[mode.demands.get(name, 0) for mode in a.modes] for a in activities]
        least, most = sum(map(min, uses)), sum(map(max, uses))
        budget = round(least + slack * (most - least))
        resources.append(Resource(name, budget, renewable=False, unit_cost=rng.randint(0, 3)))
    return Project(activities, resources, name=f"random {seed}")


# Both profiles, both sides of their boundaries (64 periods, 255 units), and 0 to 9 renewables.
any_project = st.builds(
    random_project,
    seed=st.integers(0, 10**6),
    size=st.integers(1, 12),
    features=st.booleans(),
    renewables=st.sampled_from([0, 1, 2, 2, 3, 9]),
    amounts=st.sampled_from([1, 1, 51, 60, 10**7]),
    periods=st.sampled_from([1, 1, 16, 17, 40]),
)
