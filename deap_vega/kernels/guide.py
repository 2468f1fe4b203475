"""What the tuned search knows about a project beyond its rules."""

from typing import NamedTuple

from deap_vega.kernels.arrays import Floats, Ints


class Guide(NamedTuple):
    """Prices are in the unit of `Arrays.cost`."""

    shadow: Floats  # [modes]: the worth of the work and the budgets that a mode takes up
    loads: Floats  # [modes]: the mean share of the renewables that a mode holds
    shares: Floats  # [modes]: how much the relaxation chooses each mode
    safe_modes: Ints  # [activities]: within the budgets, if any such choice is known
    order: Ints  # [activities]: some precedence-feasible list
    latest: Ints  # [activities]: latest starts, from 0, with the shortest modes
    period_price: float  # what finishing one period sooner is worth
    urgent: float  # a price for a period that outweighs any mode's
    reach: int  # starts that differ by this much count as wholly different
    ample_slack: int  # more than this makes a schedule no more promising
    priced: bool  # whether the objective is the cost
    stretch: int  # the most activities that a crossover takes from the father, or 0 for any
    mutations: int  # the most modes that a child has changed at random
    shifts: int  # the most activities that it has moved along its list
    p_backward: float  # chance that a child starts with the backward pass
    p_spend: float  # chance that a first forward pass trades resources for earlier finishes
    retries: int  # further pairs of passes for a child that ties with its rival
    hopeless: int  # a first pass that is this much longer than the rival ends a child
    local: bool  # whether modes change from a site in the list on, as in an infection
    breakout: bool  # whether the project suits that method
    p_keep: float  # chance of just one plain pass, so that no schedule is out of reach
