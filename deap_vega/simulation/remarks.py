"""What a reader of a simulation's figures has to know about them."""

from collections.abc import Iterator
from dataclasses import replace

from deap_vega.kernels.policy import RELEASE
from deap_vega.model.risk import Risk
from deap_vega.model.values import listed
from deap_vega.simulation.sampling import Block, Sampler
from deap_vega.simulation.simulator import Simulator

_WORTH_A_WARNING = 0.01  # of the samples


def with_remarks(risk: Risk, simulator: Simulator, sampler: Sampler, block: Block) -> Risk:
    problem, ranges, modes = simulator.problem, simulator.durations, sampler.modes
    ahead = {id: modes[j] for id, j in problem.index.items() if ranges.high[modes[j]]}
    certain = [id for id, mode in ahead.items() if not ranges.uncertain[mode]]
    if len(certain) == len(ahead):
        cure = "give three estimates, or a spread such as --spread=-10%,+30%"
        return replace(risk, warnings=(f"No remaining duration has a range: {cure}.",))
    warnings = [*_broken_links(risk), *_overstays(simulator, block)]
    missed = (ranges.planned < ranges.low) | (ranges.planned > ranges.high)
    outside = [id for id, m in ahead.items() if missed[m]]
    if outside:
        warnings.append(f"The planned duration lies outside its estimates for {listed(outside)}.")
    notes = [f"These have no range, so they take as long as planned: {listed(certain)}."]
    notes = notes * bool(certain) + list(_policy_notes(simulator, sampler))
    return replace(risk, warnings=tuple(warnings), notes=tuple(notes))


def _broken_links(risk: Risk) -> Iterator[str]:
    """Those that the schedule breaks already have a warning of their own."""
    broken = {(target.id, target.successor) for target, _ in risk.schedule.misses(risk.project)}
    pinned = (c for c in risk.chances if c.kind == "pinned" and (c.id, c.successor) not in broken)
    if links := [link for link in pinned if link.chance <= 1 - _WORTH_A_WARNING]:
        worst = min(links, key=lambda link: link.chance)
        others = f", the worst of {len(links):,} such links" * (len(links) > 1)
        yield (
            f"{worst.id} is too late for {worst.successor} in {1 - worst.chance:.0%} of the "
            f"samples{others}. Pinned work and work under way stay put, so the finish leaves "
            "that delay out."
        )


def _overstays(simulator: Simulator, block: Block) -> Iterator[str]:
    for limit, count in zip(simulator.limits, block.overstays.tolist(), strict=True):
        if count:
            yield (
                f"In {count:,} of {len(block.finishes):,} samples, work needs more of {limit.name} "
                "than is left after its last change of capacity. It is taken to stay on for that."
            )


def _policy_notes(simulator: Simulator, sampler: Sampler) -> Iterator[str]:
    problem = simulator.problem
    later = sampler.policy.times[:, RELEASE] > simulator.release
    if held := [id for id, j in problem.index.items() if later[j]]:
        yield f"The schedule holds these back, so they never start sooner: {listed(held)}."
    if leads := {problem.activities[e.after].id: None for e in problem.edges if e.lag < 0}:
        yield (
            "A lead is taken only as far as the predecessor is sure to follow in time, which "
            f"makes these later: {listed(leads)}."
        )
