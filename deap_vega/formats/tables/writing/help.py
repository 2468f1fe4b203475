"""The help sheet, which explains every column that is written."""

HELP: list[tuple[str | None, str, str]] = [
    ("sheet", "column", "what to write"),
    ("activities", "id", "A short name of your choice. Required. Add no start or end dummies."),
    (None, "name", "What the activity is called."),
    (
        None,
        "predecessors",
        "Ids, with commas between. A: start after A finishes. A FS+3: 3 periods after that. "
        "A SS+2: start 2 after A starts. A FF-1: finish no sooner than 1 before A finishes. "
        "A SF: finish after A starts. A FS+2ed: 48 hours after. "
        "A FS+2 [Night]: the lag counts in that calendar.",
    ),
    (
        None,
        "mode",
        "One way to do the activity, a row for each. Exactly one is chosen. "
        "To add one, insert a row below the activity, leave its id empty, and give its duration, "
        "fixed cost and resources. `deap-vega tradeoff` then gives the time-cost curve.",
    ),
    (
        None,
        "duration",
        "In periods (working days), or like 4h, 2 weeks or 3d 4h. A milestone has 0. "
        "3 edays are days of 24 hours.",
    ),
    (None, "fixed cost", "What this mode costs besides its resources."),
    (None, "earliest start", "A date, or a period counted from 0."),
    (None, "latest finish", "The last day of work, or the number of periods by which it is done."),
    (
        None,
        "a column per resource",
        "How much this mode uses: in each period if renewable, and otherwise in total.",
    ),
    (None, "resources", "The same as a list, like Joiner[2], Helper, Crane[50%]."),
    (None, "paid work", "The unit-periods that are paid, like Joiner[3], if not units x duration."),
    (None, "optimistic, most likely, pessimistic", "The range of the duration, for risk."),
    (None, "distribution", "Of that range: triangular (if empty) or pert."),
    (None, "summary", "yes for a phase. It has no duration, and its links bind all that is in it."),
    (None, "parent", "The id of the phase that this lies in."),
    (None, "position", "The row's place in the plan that this came from. It may stay empty."),
    (None, "soft deadline", "A finish that may be missed, by as little as possible."),
    (None, "late cost", "The price of each period by which a deadline is missed."),
    (None, "pinned start", "A start that does not move. The first mode is used."),
    (None, "as late as possible", "yes, to start as late as the successors allow."),
    (None, "calendar", "One from the calendars sheet, if not the project's."),
    (None, "ignore resource calendars", "yes, to work on while its resources are off."),
    (None, "actual start, actual finish", "What has happened. The first mode is used."),
    (None, "remaining duration", "Of work that is under way."),
    (None, "resume", "When that work goes on, if later than the status date."),
    (None, "retained logic", "yes, if that work waits for its predecessors and resources."),
    (None, "planned start, planned finish", "Your own dates. They are compared, and bind nothing."),
    (None, "notes", 'Any column whose title begins with "note" is yours, and is not read.'),
    ("resources", "name", "The title of this resource's column among the activities."),
    (
        None,
        "type",
        "renewable: there again in each period (people, machines). "
        "nonrenewable: used up (materials, a budget).",
    ),
    (None, "capacity", "How much there is. Empty means unlimited."),
    (None, "unit cost", "The price of one unit; of a renewable resource, for each period."),
    (None, "calendar", "One from the calendars sheet. Work pauses while it is off."),
    (None, "days off", "Dates, periods and ranges, like 2027-05-03, 2027-08-02 to 2027-08-13."),
    (None, "strict", "no, to let an activity that needs more than there is take all of it."),
    ("availability", "resource", "A renewable resource whose capacity differs for a while."),
    (None, "from, to", "The first and the last day or period. Both are included."),
    (None, "capacity", "How much there is during that time."),
    ("calendars", "calendar", "Its name. Each row is about some of its days."),
    (None, "days", "Weekdays like Mon-Fri, or dates. Weekdays that are not named are off."),
    (None, "hours", "Like 8:00-12:00, 13:00-17:00 (which is what empty means), or off."),
    ("project", "name", "The plan's title."),
    (None, "start date", "The first day, like 2027-03-01. Without it there are no dates."),
    (None, "working days", "Like Mon-Fri, or Mon, Tue, Thu."),
    (None, "holidays", "A date in each cell, or ranges like 2027-12-24 to 2027-12-31."),
    (None, "calendar", "One from the calendars sheet, in place of working days and holidays."),
    (None, "hours per day", "How many working hours a period is."),
    (None, "status date", "The last day reported, or none. If empty, the last actual date."),
    (None, "workbook format", "Tells deap-vega how to read this workbook. Leave it as it is."),
    (None, "deadline", "A date or period by which everything must be done."),
    (None, "period cost", "What each period of the project costs in overheads."),
]
