"""A schedule as the rules for carrying it out, in the flat arrays that the simulation reads."""

from typing import NamedTuple

from deap_vega.kernels.arrays import Floats, Longs

# Each activity j has two events, numbered 2j + START and 2j + FINISH. Its work is DONE at its
# finish, or earlier if a link holds that back.
START, FINISH, DONE = range(3)
# The columns of the tables below.
SOURCE, LAG_CALENDAR = range(2)
TIME, CAPACITY, SPARE, ALONE = range(4)
COLUMN, CALENDAR, FIXED, FIRST_NEED, FIRST_HANDOVER = range(5)
PLANNED, LONGEST, RELEASE, SCHEDULED, CLAIM_FROM = range(5)
RESOURCE, AMOUNT, OWNER = range(3)
GIVER = 0  # a handover has this need, and an AMOUNT of it
DRIVES, WORK_DRIVES = range(2)


class Rules(NamedTuple):
    """What is the same for every schedule of a project. Times are ticks, as real numbers.

    A step has a resource's CAPACITY from its TIME on, and what fixed activities are planned to
    leave SPARE of it. In a step that is ALONE, an activity that needs more can take all of it.
    """

    calendars: Longs  # these two as in `Arrays`
    shifts: Longs
    first_link: Longs  # [events + 1]: the links into each event
    links: Longs  # [links, (SOURCE event, LAG_CALENDAR)]
    lags: Floats  # [links]
    first_step: Longs  # [resources + 1]
    steps: Floats  # [steps, (TIME, CAPACITY, SPARE, ALONE)]


class Policy(NamedTuple):
    """The modes and the order of work of one schedule.

    An activity's duration is in a COLUMN of the samples. From its start, its finish is at most
    LONGEST away. From CLAIM_FROM until its work is done, it claims its needs against all that come
    later in the order, and takes over the claims of predecessors that are handed to it.

    A rehearsal turns SCHEDULED into the RELEASE of each activity that would start before it.
    """

    order: Longs  # [events]
    activities: Longs  # [activities + 1, (COLUMN, CALENDAR, FIXED, FIRST_NEED, FIRST_HANDOVER)]
    times: Floats  # [activities, (PLANNED, LONGEST, RELEASE, SCHEDULED, CLAIM_FROM)]
    needs: Longs  # [needs, (RESOURCE, AMOUNT, OWNER)]
    handovers: Longs  # [handovers, (GIVER, AMOUNT)]
    first_claim: Longs  # [resources + 1]: where each one's claims are kept
    latest: Floats  # [events]: no sample has them later


class State(NamedTuple):
    """Working memory for one sample."""

    claims: Longs  # [needs]: for each resource, the needs so far, by the end of their work
    ends: Floats  # [needs]: those ends
    claims_end: Longs  # [resources]: the row after its last claim
    held: Longs  # [needs]: the amount that is not handed over
    link_times: Floats  # [links]
    bound: Floats  # [events]: the time at which a link would be the cause of each
    blocker: Longs  # [activities]: whose claim it waited for last, or -1
    driving: Longs  # [activities, (START, FINISH, DONE)]
