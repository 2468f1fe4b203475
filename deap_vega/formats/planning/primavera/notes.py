"""The activities' user-defined field in which the values that a schedule replaced are kept."""

from collections.abc import Mapping

from deap_vega.formats.planning import undo
from deap_vega.formats.planning.primavera.tables import Row, Tables

UNKNOWN = "unknown"  # dates from before a schedule that the planner has since worked on
_TYPE_COLUMNS = (
    *("udf_type_id", "table_name", "udf_type_name", "udf_type_label"),
    *("logical_data_type", "super_flag"),
)
_VALUE_COLUMNS = ("udf_type_id", "fk_id", "proj_id", "udf_date", "udf_number", "udf_text")


class Notes:
    def __init__(self, tables: Tables) -> None:
        self._tables = tables
        ours = (row for row in tables["UDFTYPE"] if row["udf_type_label"] == undo.TITLE)
        self.field = next((row["udf_type_id"] for row in ours if row["table_name"] == "TASK"), "")
        values = tables["UDFVALUE"] if self.field else []
        self._rows = {row["fk_id"]: row for row in values if row["udf_type_id"] == self.field}

    def of(self, task: Row) -> dict[str, undo.Change]:
        row = self._rows.get(task["task_id"])
        return (row and undo.changes_in(row["udf_text"])) or {}

    def keep(self, task: Row, changes: Mapping[str, undo.Change]) -> None:
        row = self._rows.get(task["task_id"])
        if row is not None and changes:
            row["udf_text"] = undo.note(changes)
        elif row is not None:
            row.remove()
        elif changes:
            self.field = self.field or self._add_field()
            keys = {"udf_type_id": self.field, "fk_id": task["task_id"], "proj_id": task["proj_id"]}
            values = self._tables.table("UDFVALUE", (*_VALUE_COLUMNS, "udf_code_id"))
            values.add(keys | {"udf_text": undo.note(changes)})

    def _add_field(self) -> str:
        rows = (*self._tables["UDFTYPE"], *self._tables["UDFVALUE"])
        taken = {row["udf_type_id"] for row in rows}
        id = next(str(n) for n in range(1000, 1001 + len(taken)) if str(n) not in taken)
        cells = (id, "TASK", f"user_field_{id}", undo.TITLE, "FT_TEXT", "N")
        types = self._tables.table("UDFTYPE", _TYPE_COLUMNS, before="PROJECT")
        types.add(dict(zip(_TYPE_COLUMNS, cells, strict=True)))
        return id
