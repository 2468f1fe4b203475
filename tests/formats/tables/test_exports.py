"""One small plan, laid out as each planning tool exports it."""

import zipfile
from datetime import date, datetime

import pytest
import xlwt

from deap_vega.analysis.warnings import remarks
from deap_vega.formats import read
from deap_vega.model import Estimate
from tests.formats.samples import (
    ACTIVITIES,
    MONDAY,
    RESOURCES,
    SHED,
    fault,
    read_book,
    rows,
    save,
    workbook,
)
from tests.formats.tables.plans import (
    book,
    demands,
    durations,
    links,
    options,
    outline,
    table,
    warned,
)

# Sheets, task titles, resource titles, assignment titles, words, durations, links, dates, rate.
MS_PROJECT = {
    "English": (
        "Task_Table,Resource_Table,Assignment_Table",
        "ID,Active,Task Mode,Name,Duration,Start,Finish,Predecessors,Outline Level,Notes",
        "ID,Name,Initials,Type,Max Units,Standard Rate,Cost Per Use",
        "Task Name,Resource Name,% Work Complete,Work,Units",
        "Yes,Auto Scheduled,Work",
        ("8 days", "2 days?", "1 wk", "2FS+1 day"),
        ("March {}, 2027 8:00 AM", "March {}, 2027 5:00 PM", "$25.00/hr"),
    ),
    "German": (
        "Vorgangstabelle,Ressourcentabelle,Zuordnungstabelle",
        "Nr.,Aktiv,Vorgangsmodus,Name,Dauer,Anfang,Ende,Vorgänger,Gliederungsebene,Notizen",
        "Nr.,Name,Kürzel,Art,Max. Einheiten,Standardsatz,Kosten pro Einsatz",
        "Vorgangsname,Ressourcenname,% Arbeit abgeschlossen,Arbeit,Einheiten",
        "Ja,Automatisch geplant,Arbeit",
        ("8 Tage", "2 Tage?", "1 Woche", "2EA+1 Tag"),
        ("{:02} März 2027 08:00", "{:02} März 2027 17:00", "25,00 €/Std."),
    ),
    "French": (
        "Table_Tâches,Table_Ressources,Table_Affectations",
        "N°,Actif,Mode_Tâche,Nom,Durée,Début,Fin,Prédécesseurs,Niveau_hiérarchique,Remarques",
        "N°,Nom,Initiales,Type,Capacité_max,Taux_standard,Coût_par_utilisation",
        "Nom_de_la_tâche,Nom_de_la_ressource,Pourcentage_travail_achevé,Travail,Unités",
        "Oui,Planifié automatiquement,Travail",
        ("8 jours", "2 jours?", "1 sm", "2FD+1 jour"),
        ("{:02} Mars 2027 09:00", "{:02} Mars 2027 18:00", "25,00 €/hr"),
    ),
    "Spanish": (
        "Tabla_Tareas,Tabla_Recursos,Tabla_Asignación",
        "Id,Activo,Modo de tarea,Nombre,Duración,Comienzo,Fin,Predecesoras,Nivel de esquema,Notas",
        "Id,Nombre,Iniciales,Tipo,Capacidad máxima,Tasa estándar,Costo por uso",
        "Nombre de tarea,Nombre del recurso,% trabajo completado,Trabajo,Unidades",
        "Sí,Programada automáticamente,Trabajo",
        ("8 días", "2 días?", "1 sem", "2FC+1 día"),
        ("{} marzo 2027 9:00 a. m.", "{} marzo 2027 7:00 p. m.", "25,00 €/hora"),
    ),
    "Portuguese": (
        "Tabela_Tarefas1,Tabela_Recursos1,Tabela_Atribuições1",
        "Id,Ativo,Modo_da_Tarefa,Nome,Duração,Início,Término,Predecessoras,"
        "Nível_da_estrutura_de_tópicos,Anotações",
        "Id,Nome,Iniciais,Tipo,Unidades_máximas,Taxa_padrão,Custo_por_uso",
        "Nome_da_tarefa,Nome_do_recurso,% trabalho concluído,Trabalho,Unidades",
        "Sim,Agendada Automaticamente,Trabalho",
        ("8 dias", "2 dias?", "1 sem", "2TI+1 dia"),
        ("{:02}/03/27", "{:02}/03/27", "R$ 25,00/h"),
    ),
    "Chinese": (
        "任务_表,资源_表,工作分配_表",
        "标识号,活动,任务模式,名称,工期,开始时间,完成时间,前置任务,大纲级别,备注",
        "标识号,名称,缩写,类型,最大单位,标准费率,每次使用成本",
        "任务名称,资源名称,工时完成百分比,工时,单位",
        "是,自动计划,工时",
        ("8 个工作日", "2 个工作日?", "1 周", "2FS+1 个工作日"),
        ("2027年3月{}日 8:00", "2027年3月{}日 17:00", "¥25.00/工时"),
    ),
}


def agrees(project, count):
    found = remarks(project)
    return not found.warnings and f"{count} of {count} dates agree" in found.notes[0]


@pytest.mark.parametrize("language", MS_PROJECT)
def test_ms_project(tmp_path, language):
    names, tasks, pool, assigned, words, cells, (start, finish, rate) = MS_PROJECT[language]
    yes, auto, work = words.split(",")

    def task(id, name, duration, first, last, after, level):
        return [
            id,
            yes,
            auto,
            name,
            duration,
            start.format(first),
            finish.format(last),
            after,
            level,
        ]

    lines = [
        [
            tasks.split(","),
            task("1", "Shed", cells[0], 1, 10, None, "1"),
            task("2", "Dig", cells[1], 1, 2, None, "2"),
            task("3", "Build", cells[2], 4, 10, cells[3], "2"),
        ],
        [pool.split(","), ["1", "Joiner", "J", work, "200%", rate, "0"]],
        [assigned.split(","), ["Build", "Joiner", "0", "80h", "200%"]],
    ]
    project = book(tmp_path, dict(zip(names.split(","), lines, strict=True)))
    assert (links(project), outline(project)) == ({"3": "2 FS+1"}, {"2": "1", "3": "1"})
    assert (project.calendar.start, options(project, "3")) == (MONDAY, [(5, 2000)])
    assert agrees(project, 2)


def test_primavera(tmp_path):
    project = book(
        tmp_path,
        {
            "TASK": "task_code,status_code,wbs_id,task_name,task_type,target_drtn_hr_cnt,"
            "remain_drtn_hr_cnt,start_date,end_date,resource_list,total_float_hr_cnt,"
            "delete_record_flag|"
            "Activity ID,Activity Status,WBS Code,Activity Name,Activity Type,Original Duration(h),"
            "Remaining Duration(h),(*)Start,(*)Finish,(*)Resources,(*)Total Float(h),"
            "Delete This Row|"
            "K10,Completed,1,Dig,Task Dependent,16,0,01-03-2027 08:00,02-03-2027 17:00,,|"
            "K20,Not Started,1.1,Build,Task Dependent,40,40,04-03-2027 08:00,10-03-2027 17:00,"
            "Joiner,8|"
            "K30,Not Started,1.2,Done,Finish Milestone,0,0,,10-03-2027 17:00,,0|"
            "K40,Not Started,1.2,Oversee,Level of Effort,64,64,01-03-2027 08:00,10-03-2027 17:00,,"
            "0",
            "RSRC": "rsrc_short_name,rsrc_name,rsrc_type,unit_id,def_qty_per_hr|"
            "Resource ID,Resource Name,Resource Type,Unit of Measure,Default Units / Time|"
            "J1,Joiner,Labor,,8/d|S1,Sand,Material,t,8/d",
            "TASKPRED": "pred_task_id,task_id,pred_type,PREDTASK__status_code,lag_hr_cnt|"
            "Predecessor,Successor,Relationship Type,(*)Predecessor Activity Status,Lag(h)|"
            "K10,K20,FS,Completed,8|K20,K30,FS,Not Started,0|K10,K40,SS,Completed,0",
            "TASKRSRC": "rsrc_id,task_id,TASK__status_code,role_id,acct_id,rsrc_type,target_qty|"
            "Resource ID,Activity ID,(*)Activity Status,Role ID,Cost Account ID,(*)Resource Type,"
            "Budgeted Units(h)|J1,K20,Not Started,,,Labor,80|S1,K20,Not Started,,,Material,12",
            "USERDATA": "user_data|UserSettings Do Not Edit",
        },
    )
    assert (durations(project), project.phases) == ([2, 5, 0], ())
    assert links(project) == {"K20": "K10 FS+1", "K30": "K20"}
    assert demands(project)[1] == {"Joiner": 2, "Sand": 12}
    assert project.activity("K10").finished and project.resource("Joiner").capacity == 2
    assert warned(project) == "Activities that only span others are left out: K40 (Oversee)."


def test_a_primavera_layout_with_its_bands(tmp_path):
    text = (
        "Activity ID,Activity Name,Original Duration,Start,Finish,Predecessor Details|"
        "Shed,,8,01-Mar-27,10-Mar-27,|  Works,,2,01-Mar-27,02-Mar-27,|"
        "    K10,Dig,2,01-Mar-27,02-Mar-27,|  Frame,,5,04-Mar-27,10-Mar-27,|"
        "    K20,Build,5,04-Mar-27,10-Mar-27,K10: FS 1"
    )
    project = table(tmp_path, text)
    assert outline(project) == {"Works": "Shed", "Frame": "Shed", "K10": "Works", "K20": "Frame"}
    assert agrees(project, 2)


def test_ganttproject(tmp_path):
    text = (
        "ID,Name,Begin date,End date,Duration,Completion,Cost,Coordinator,Predecessors,"
        "Outline number,Resources,Assignments,Task color,Web Link,Notes|"
        '0,Shed,3/1/27,3/10/27,8,0,530,,,1,,,,,|4,"  Dig",3/1/27,3/2/27,2,0,30,,,1.1,,,#8cb6ce,,|'
        '2,"  Build",3/4/27,3/10/27,5,0,500.0,Joiner,4-FS=P1D,1.2,Joiner,1:50.00,,,|||'
        "ID,Name,Default role,e-mail,Phone,Standard rate,Total cost,Total load|"
        "1,Joiner,Default:0,,,200,500,2.5"
    )
    project = table(tmp_path, text)
    assert (links(project), outline(project)) == ({"2": "4 FS+1"}, {"4": "0", "2": "0"})
    assert (options(project, "4"), options(project, "2")) == ([(2, 30)], [(5, 500)])
    assert (demands(project)[1], project.resources[0].capacity) == ({"Joiner": 0.5}, 1)
    assert agrees(project, 2)


def test_smartsheet(tmp_path):
    lines = [
        [
            "Task Name",
            "Duration",
            "Start",
            "Finish",
            "Predecessors",
            "Assigned To",
            "% Complete",
            "Status",
        ],
        ["Shed", "8d", MONDAY, date(2027, 3, 10), None, None, 0, "Not Started"],
        ["Dig", "2d", MONDAY, date(2027, 3, 2), None, "Site crew", 0, "Not Started"],
        ["Build", "1w", date(2027, 3, 4), date(2027, 3, 10), "2FS +1d", "Site crew"],
    ]
    sheets = workbook(activities=None, resources=None, Shed=lines, Comments=[["Row 2", "Ask"]])
    for row in (3, 4):  # it groups rows, and indents them only when it shows them
        sheets["Shed"].row_dimensions[row].outlineLevel = 1
    project = read_book(tmp_path, sheets)
    assert (links(project), outline(project)) == ({"3": "2 FS+1"}, {"2": "1", "3": "1"})
    assert agrees(project, 2)


@pytest.mark.parametrize("wbs", [True, False])
def test_protrack(tmp_path, wbs):
    def at(day, hour):
        return datetime(2027, 3, day, hour)

    plan = [
        [
            "General",
            None,
            None,
            "Relations",
            None,
            "Baseline",
            None,
            None,
            "Resource Demand",
            None,
            "Baseline Costs",
        ],
        [
            "ID",
            "Name",
            "WBS",
            "Predecessors",
            "Successors",
            "Baseline Start",
            "Baseline End",
            "Duration",
            "Resource Demand",
            "Resource Cost",
            "Fixed Cost",
            "Cost/Hour",
            "Variable Cost",
            "Total Cost",
        ],
        [
            0,
            "Shed",
            "1",
            None,
            None,
            at(1, 8),
            at(5, 11),
            "3d 3h",
            None,
            None,
            100,
            None,
            None,
            668,
        ],
        [
            1,
            "Dig",
            "1.1",
            None,
            "FS2+3h",
            at(1, 8),
            at(1, 14),
            "1d",
            "Fuel[2.00 #Inf]",
            12,
            100,
            1,
            6,
            118,
        ],
        [
            2,
            "Build",
            "1.2",
            "1FS+3h",
            None,
            at(3, 11),
            at(5, 11),
            "2d",
            "Joiner[2.00 #3];Sand[5.00F #9]",
            550,
            0,
            0,
            0,
            550,
        ],
    ]
    hours = [[f"{h}:00 - {h + 1}:00", "Yes" if 8 <= h < 14 else "No", None] for h in range(24)]
    for day, name in enumerate(
        ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"]
    ):
        hours[day] += [
            name,
            "Yes" if day < 5 else "No",
            None,
            date(2027, 3, 2) if day == 0 else None,
        ]
    sheets = {
        "Baseline Schedule": plan if wbs else [line[:2] + line[3:-1] for line in plan],
        "Resources": "General,,,,Resource Cost|"
        "ID,Name,Type,Availability,Cost/Use,Cost/Unit,Assigned To,Total Cost|"
        "1,Joiner,Renewable,3 #3,10,20,2[2],500|2,Fuel,Consumable,-1 #-1,0,1,1[2],12|"
        "3,Sand,Consumable,9 #9,0,10,2[5],50",
        "Risk Analysis": "General,,Baseline,Activity Duration Distribution Profiles|"
        "ID,Name,Duration,Description,Optimistic,Most Probable,Pessimistic|0,Shed,21h|"
        "1,Dig,6h,manual - absolute,3,6,12|2,Build,12h,standard - symmetric,50,100,150",
        "Agenda": [["Working Hours", None, None, "Working Days", None, None, "Holidays"], *hours],
        "TP1": "TP Status Date,2027-03-02|"
        "ID,Name,Baseline Start,Baseline End,Duration,Actual Start|1,Dig",
    }
    project = book(tmp_path, sheets)
    assert (links(project), outline(project)) == ({"2": "1 FS+0.5"}, {"1": "0", "2": "0"})
    assert (options(project, "1"), options(project, "2")) == ([(1, 118)], [(2, 550)])
    assert [a.modes[0].estimate for a in project.activities] == [
        Estimate(0.5, 1, 2),
        Estimate(1, 2, 3),
    ]
    assert [resource.capacity for resource in project.resources] == [3, None, 9]
    assert agrees(project, 2) and "sheets: TP1" in project.unused


@pytest.mark.parametrize(
    ("dates", "week", "warning"),
    [
        ("1/3/27,6/3/27|B,1,A,8/3/27,8/3/27", 6, ""),
        ("46447,46454|B,1,A,46455.3333,46455.7083", 5, ""),
        ("3/1/27,3/8/27|B,1,A,3/9/27,3/9/27", 5, ""),
        ("2027-03-01,2027-03-08|B,1,A,2027-03-15,2027-03-15", 5, "B, which starts on 2027-03-09"),
        ("2027-03-01,2027-03-08|B,1,A,soon,", 5, "under Start are no dates: soon"),
    ],
)
def test_an_exports_dates_settle_its_calendar_and_check_our_reading(tmp_path, dates, week, warning):
    project = table(tmp_path, f"id,duration,predecessors,Start,Finish|A,6,,{dates}")
    assert (project.calendar.start, len(project.calendar.working_days)) == (MONDAY, week)
    assert warning in warned(project) and bool(warning) == bool(warned(project))


def test_hours_are_read_in_the_days_that_the_dates_show(tmp_path):
    text = (
        "Activity ID,Original Duration(h),Predecessors,Start,Finish|"
        "A,50,,2027-03-01,2027-03-05|B,100,A,2027-03-08,2027-03-19"
    )
    project = table(tmp_path, text)
    assert durations(project) == [5, 10]
    assert warned(project).startswith("The dates suggest days of 10 hours")


def test_an_empty_row_that_has_a_number(tmp_path):
    project = table(tmp_path, "ID,Name,Duration|1,Dig,2|2|3,Pour,1")
    assert (durations(project), project.phases, warned(project)) == ([2, 1], (), "")


def old_excel(path, formula=None):
    sheets = xlwt.Workbook()
    for name, text in {"activities": ACTIVITIES, "resources": RESOURCES}.items():
        sheet = sheets.add_sheet(name, cell_overwrite_ok=True)
        for row, line in enumerate(rows(text)):
            for column, value in enumerate(line):
                sheet.write(row, column, value)
    sheets.get_sheet(0).write_merge(1, 2, 0, 0, "A")
    if formula:
        sheets.get_sheet(0).row(1).set_cell_error(6, formula)
    sheets.save(path)
    return path


def open_document(path, first='office:value-type="string"'):
    def cell(value):
        if value is None:
            return "<table:table-cell/>"
        kind = f'"float" office:value="{value}"' if isinstance(value, float) else '"string"'
        shown = f"<text:p>{value}</text:p>"
        return f"<table:table-cell office:value-type={kind}>{shown}</table:table-cell>"

    def sheet(name, text):
        lines = "".join(
            f"<table:table-row>{''.join(map(cell, r))}</table:table-row>" for r in rows(text)
        )
        return f'<table:table table:name="{name}">{lines}</table:table>'

    body = sheet("activities", ACTIVITIES) + sheet("resources", RESOURCES)
    body = body.replace('office:value-type="string"><text:p>Dig', f"{first}><text:p>Dig", 1)
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", f"<office:spreadsheet>{body}</office:spreadsheet>")
    return path


def test_old_excel_and_open_document(tmp_path):
    assert (
        read(old_excel(tmp_path / "shed.xls")) == read(open_document(tmp_path / "shed.ods")) == SHED
    )
    workbook().save(tmp_path / "shed.xlsx")
    assert read(save(tmp_path / "shed.xls", (tmp_path / "shed.xlsx").read_bytes())) == SHED


def test_their_errors_are_not_taken_for_empty_cells(tmp_path):
    assert "(Crew): the cell holds the error #REF!" in fault(
        read, old_excel(tmp_path / "a.xls", "#REF!")
    )
    path = open_document(
        tmp_path / "a.ods", 'office:value-type="string" calcext:value-type="error"'
    )
    assert "row 2, column B (name): the cell holds an error" in fault(read, path)


def test_a_cell_repeated_without_end(tmp_path):
    path = open_document(
        tmp_path / "a.ods", 'office:value-type="string" table:number-columns-repeated="99999999"'
    )
    assert "above the limit" in fault(read, path)
