"""The tables and their columns, with the other names that people give them."""

import re
from dataclasses import dataclass
from functools import cached_property

from deap_vega.formats.tables.grid import Grid, Row
from deap_vega.formats.tables.words import key

HEADER_DEPTH = 50  # the filled rows among which the header is sought

_NOTE_WORDS = re.compile(r"(?i)^#.|\b(?:notes?|comments?|remarks?|info)\b|备注|说明")
_NOTE_TITLES = (
    "wbs, wbs code, outline level, outline number, level, phase, stage, zone, area, "
    "location, owner, responsible, assigned to, status, priority, complete, percent complete, "
    "progress, description, category, reference, ref, code, cost code, cost centre, "
    "cost center, row, line, no, nr, index, unique id, unit, units, task mode, version, "
    "revision, author, client, currency, date, created, updated, last updated, bemerkung, 序号"
)


def split_unit(title: str) -> tuple[str, str]:
    """`Duration (days)` and `Duration in days` as `Duration` and `days`."""
    match = re.fullmatch(
        r"(.+?)(?:[(\[（]([^(\[（]*)[)\]）]\W*|(?: in |/| ?(?=[€$£¥]))(.+))", title[:200]
    )
    return (match[1], match[2] or match[3] or "") if match else (title, "")


def says_note(title: str) -> bool:
    return bool(_NOTE_WORDS.search(title)) or title == "#"


def is_note(title: str) -> bool:
    """Whether a title says that it is a note, or is one that plans commonly carry along."""
    return says_note(title) or key(title) in _NOTE_TITLES.replace(" ", "").split(",")


@dataclass(frozen=True)
class Layout:
    """`columns` gives each column's synonyms, the likeliest first."""

    name: str
    sheet_names: str
    columns: dict[str, str]
    required: tuple[str, ...] = ()

    def field(self, title: str) -> str | None:
        return self.ranked(title)[0]

    def ranked(self, title: str) -> tuple[str | None, int]:
        """The column that a title names, and how loosely: 0 is the column's own name."""
        title = title[:200]
        names = (key(title) or title, key(split_unit(title)[0]))
        return next((self._synonyms[n] for n in names if n in self._synonyms), (None, 0))

    def names_sheet(self, title: str) -> bool:
        return key(title) in map(key, [self.name, *self.sheet_names.split(", ")])

    def fields(self, row: Row) -> set[str]:
        titles = (value for value in row.values() if isinstance(value, str))
        return {field for title in titles if (field := self.field(title))}

    def header_row(self, grid: Grid) -> int | None:
        """The row that names the most columns, so that a title or a summary may stand above."""
        rows = list(grid.rows)[:HEADER_DEPTH]
        named = (self.fields(grid.rows[row]) for row in rows)
        scores = [(len(fields & set(self.required)), len(fields)) for fields in named]
        if not any(required for required, _ in scores):
            return None
        index = scores.index(max(scores))
        # Of a header merged over two rows, the lower one has every title.
        while scores[index + 1 : index + 2] == [scores[index]] and grid.spans:
            index += 1
        return rows[index]

    def fits(self, grid: Grid) -> bool:
        row = self.header_row(grid)
        return row is not None and self.fields(grid.rows[row]) >= set(self.required)

    @cached_property
    def _synonyms(self) -> dict[str, tuple[str, int]]:
        return {
            key(word) or word: (field, rank)
            for field, words in self.columns.items()
            for rank, word in enumerate([field, *words.split(", ")])
        }


_CAPACITY = "available, availability, limit, max units, maximum, max, quantity, amount, 容量, 数量"

ACTIVITIES = Layout(
    "activities",
    "activity, tasks, task, task table, task list, activity list, jobs, 活动, 任务",
    {
        "id": "activity id, task id, job id, activity code, task code, activity no, task no, "
        "activity number, task number, 编号, code, ref, no, nr, number, #, wbs, "
        "activity, task, job",
        "name": "activity name, task name, job name, 名称, 任务名称, title, activity description, "
        "task description, description",
        "predecessors": "predecessor, predecessor ids, preds, pred, depends on, dependencies, "
        "dependency, immediate predecessors, preceded by, prerequisites, after, 紧前工作, 前置任务",
        "mode": "mode name, modes, method, option, alternative, variant, 模式",
        "duration": "dur, durations, duration days, original duration, days, periods, "
        "工期, 持续时间",
        "fixed cost": "fixed costs, fix cost, fixed price, lump sum, 固定成本",
        "earliest start": "earliest start date, start no earlier than, not before, release date, "
        "release, 最早开始",
        "latest finish": "latest finish date, latest end, finish no later than, finish by, "
        "deadline, due date, due, 最晚完成",
    },
    ("id", "duration"),
)
RESOURCES = Layout(
    "resources",
    "resource, resource table, resource list, resource sheet, 资源",
    {
        "name": "resource name, resource, 名称, 资源, id",
        "type": "resource type, kind, 类型",
        "capacity": _CAPACITY,
        "unit cost": "unit costs, unit price, cost per unit, price per unit, rate, std rate, "
        "standard rate, day rate, daily rate, cost per day, price, cost, 单价",
    },
    ("name", "type"),
)
AVAILABILITY = Layout(
    "availability",
    "availabilities, resource availability, 可用性",
    {
        "resource": "resource name, name, 资源",
        "from": "from date, from period, available from, start, start date, first, first day, 开始",
        "to": "to date, to period, available to, until, end, end date, finish, last, last day, "
        "结束",
        "capacity": _CAPACITY,
    },
    ("resource", "from", "to", "capacity"),
)
SETTINGS = Layout(
    "project",
    "settings, project settings, 项目",
    {
        "name": "project name, title, 项目名称",
        "start date": "start, project start, project start date, first day, 开始日期",
        "working days": "work days, working week, work week, weekdays, 工作日",
        "holidays": "holiday, public holidays, bank holidays, non-working days, days off, 节假日",
        "deadline": "due date, latest finish, finish by, 截止日期",
        "period cost": "cost per period, cost per day, daily cost, overhead, overheads, "
        "daily overhead, overhead per day, overhead per period, indirect cost",
    },
)
