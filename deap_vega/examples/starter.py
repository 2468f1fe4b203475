"""The plan that `deap-vega init` writes: small enough to read, with one of everything."""

from datetime import date

from deap_vega.model import Activity, Availability, Calendar, Link, Mode, Project, Resource


def starter() -> Project:
    resources = [
        Resource("Builders", 4, unit_cost=240, availability=[Availability(10, 12, 2)]),
        Resource("Digger", 1, unit_cost=310),
        Resource("Concrete", 14, renewable=False, unit_cost="132.50"),
    ]
    calendar = Calendar(date(2027, 3, 1), holidays=[date(2027, 3, 26), date(2027, 3, 29)])
    return Project(_activities(), resources, name="Garage", calendar=calendar, period_cost=150)


def _activities() -> list[Activity]:
    dig = [
        Mode(4, {"Builders": 2}, name="by hand"),
        Mode(1, {"Builders": 1, "Digger": 1}, fixed_cost=1900, name="with a digger"),
    ]
    walls = [
        Mode(7, {"Builders": 2, "Concrete": 2}, fixed_cost=1800, name="blockwork"),
        Mode(2, {"Builders": 4}, fixed_cost=4600, name="panels"),
    ]
    drive = [
        Mode(3, {"Builders": 2, "Digger": 1, "Concrete": 5}, name="concrete"),
        Mode(2, {"Builders": 2, "Digger": 1}, fixed_cost=1500, name="gravel"),
    ]
    door = [Mode(1, {"Builders": 2}, fixed_cost=1250)]
    return [
        Activity("A", dig, name="Dig the base"),
        Activity("B", [Mode(2, {"Builders": 3, "Concrete": 8})], ["A"], name="Pour the slab"),
        Activity("C", walls, [Link("B", "FS", 2)], name="Walls"),
        Activity("D", [Mode(3, {"Builders": 2}, fixed_cost=2100)], ["C"], name="Roof"),
        Activity("E", door, [Link("D", "SS", 1)], name="Door", earliest_start=12),
        Activity("F", drive, ["A"], name="Driveway", latest_finish=15),
        Activity("G", [Mode(0)], ["D", "E", "F"], name="Handover"),
    ]
