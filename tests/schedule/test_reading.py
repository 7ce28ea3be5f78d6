"""A planner's tables, as they are exported and as they go wrong."""

import pandas as pd
import pytest
from pytest import approx
from scheduling import HEAT, mine_of

from headframe.schedule.reading import read_mine
from headframe.site.errors import InputError
from headframe.site.schema.schedule import ProductionSchedule

PLAIN = "activity,value,duration,haul\nA-1,-1500.5,2,10\nB,3000,3,30\n"
MACHINES = {"loader": {"drive": "diesel", "power_kw": 70}, "Jumbo 2": {"drive": "electric", "power_kw": 90, "load": 1}}


@pytest.mark.parametrize(
    "text",
    [
        PLAIN,
        "Plan of 2026\n\nTask ID;Value ($);Duration (days);HAUL;Note\n"
        "A-1;-1.500,50;2;10;x\nB;3.000,00;3;30;\nTotal;1499,5;5;40\n",
        "ID,Value [k$],Duration (h),Haul (t)\nA-1,(1.5005),48,10\nB,3,50,30\n\nExported by the planner\n",
        "name\tprofit\tdays\thaul\n\tCAD\td\tt\nA-1\t-1500.5\t2\t10\nname\tprofit\tdays\thaul\nB\t3000\t3\t30\n",
    ],
)
def test_exports_read_alike(text):
    mine = mine_of({"activities": text}, days=9, capacities={"haul": 10})
    assert mine.activities.value.to_dict() == approx({"A-1": -1500.5, "B": 3000})
    assert (mine.activities.duration.tolist(), mine.amounts.haul.tolist()) == ([2, 3], [10, 30])


def test_one_workbook_holds_all_tables(tmp_path):
    with pd.ExcelWriter(path := tmp_path / "plan.xlsx") as book:
        table = {
            "Code": [101, 102],
            "value": [1, 2],
            "duration": [2, 3],
            "level": [900, 900],
            "equipment": ["2 x loader; Jumbo 2", None],
        }
        pd.DataFrame(table).to_excel(book, sheet_name="Activities", index=False, startrow=2, startcol=1)
        pd.DataFrame({"From": [101], "To": [102], "Type": ["Start to start"], "Lag": [1]}).to_excel(
            book, sheet_name="Precedences"
        )
        pd.DataFrame({"Level": [900], "Depth (ft)": [1000], "Air flow (m3/h)": [180_000]}).to_excel(
            book, sheet_name="Levels"
        )
    files = dict.fromkeys(("activities", "precedences", "levels"), str(path))
    keys = files | {"activities": {"file": str(path), "columns": {"activity": "Code"}}, "days": 9, "machines": MACHINES}
    mine = read_mine(ProductionSchedule.model_validate(keys), 0, files)
    assert mine.precedences.values.tolist() == [["101", "102", -1]]
    assert mine.activities.loc["101", ["diesel_kw", "power_kw", "heat_kw"]].tolist() == approx([200, 100, 300])
    assert mine.levels.loc["900", ["depth_m", "air_kg_s"]].tolist() == approx([304.8, 60])


def test_a_column_of_predecessors_takes_lags_and_types():
    text = 'activity,value,duration,predecessors\nA-1,1,4,\nB,1,2,A-1\nC,1,3,"A-1 FF+2d, B+3"\nD,1,1,A-1FS-2\n'
    links = mine_of({"activities": text}, days=20).precedences
    assert links.values.tolist() == [["A-1", "B", 0], ["A-1", "C", -1], ["B", "C", 3], ["A-1", "D", -2]]


def test_a_machine_can_be_a_capacity():
    mine = mine_of(
        {"activities": "id,value,duration,equipment\na,1,4,loader\n"},
        days=9,
        machines=MACHINES,
        capacities={"loader": 1},
    )
    assert mine.project("no_heat_limit").use.toarray().tolist() == [[1]]


def test_units_totals_and_unread_columns():
    text = (
        "Task,Value,Duration,Haulage (kt/day),Loaders,Ore (kt),Successors,Crew\n"
        "a,1,2 wk,1.5,2,2.5,b ff+1w,x\nb,1,30 days,0,,0,,y\nL1 Total,2,44,,,,,\n"
    )
    mine = mine_of({"activities": text}, days=60, machines=MACHINES, capacities={"haulage_t": 2000, "power_kw": 5})
    assert mine.activities[["duration", "tonnes", "diesel_kw"]].values.tolist() == [[14, 2500, 200], [30, 0, 0]]
    assert mine.amounts.haulage_t.tolist() == [21_000, 0]
    assert mine.precedences.values.tolist() == [["a", "b", -14]]
    assert [note.split(":")[1][:20] for note in mine.notes[1:]] == [" Left out as totals", " Not read"]
    assert "tightens 1 of the links" in mine.notes[0]


@pytest.mark.parametrize(
    ("tables", "keys", "message"),
    [
        (
            {"precedences": "from,to\nA-1,B\nB,A-1\n"},
            {},
            r"line [23]: the precedences run in a cycle: (A-1 → B → A-1|B → A-1 → B)",
        ),
        ({"precedences": "from,to\nB,B\n"}, {}, "cycle: B → B"),
        (
            {"precedences": "from,to\nA-1,B\nA-2,B\n"},
            {},
            r"precedences.csv, line 3: the predecessor 'A-2' is no activity. Did you mean 'A-1'",
        ),
        ({"precedences": "from,to,type\nA-1,B,XX\n"}, {}, "the type 'XX' is not known"),
        ({}, {"capacities": {"haul": 9}}, "line 3: 'B' can never fit: it needs 10 haul a day, and there are at most 9"),
        ({}, {"days": 2}, "line 3: 'B' in column 'activity' can never fit in 2 days"),
        ({}, {"capacities": {"fill": 9}}, "has no column 'fill'"),
        ({"activities": PLAIN + "B,1,1,1\n"}, {}, "line 4: 'B' in column 'activity' is on an earlier row"),
        ({"activities": PLAIN + "C,,1,1\n"}, {}, "line 4: '' in column 'value' is no number"),
        ({"activities": PLAIN + "C,lots,1,1\n"}, {}, "line 4: 'lots' in column 'value' is not a number"),
        ({"activities": PLAIN + "C,1,-1,1\n"}, {}, "line 4: '-1' in column 'duration' is too low"),
        ({"activities": PLAIN + "C,1,500,1,1\n"}, {}, "line 4: there are more values"),
        ({"activities": "activity,value,duration (shifts)\na,1,1\n"}, {}, "cannot be in 'shifts'"),
        ({"activities": "activity,worth,duration\na,1,1\n"}, {}, "has no column 'value', but has: activity, worth"),
        ({"activities": "activity,value,duration\n"}, {}, "has a header but no rows"),
        (
            {"activities": "id,value,duration,level\na,1,1,L2\n", "levels": "level,depth,air\nL1,5,5\n"},
            {"heat": HEAT},
            "line 2: there is no level 'L2'",
        ),
        (
            {"activities": "id,value,duration,equipment\na,1,1,loder\n"},
            {"machines": MACHINES},
            "has no 'loder'. Did you mean 'loader'",
        ),
    ],
)
def test_faults_are_named_with_their_row(tables, keys, message):
    with pytest.raises(InputError, match=message):
        mine_of({"activities": PLAIN} | tables, **{"days": 9} | keys)
