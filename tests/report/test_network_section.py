from networks import line, solve, triangle
from report.pages import Page, camp


def test_lines_and_nodal_costs_are_shown(tmp_path):
    spare = line("a", "c", capacity_cost=1000)
    results = solve(
        {"load": [30, 90]}, **triangle("load", ac=line("a", "c", 50, reactance=1, overload_cost=3), spare=spare)
    )
    page = Page(tmp_path, base=results)
    assert "Network" in page.headings
    assert ["ac", "power", "a", "c", "50 MW", "60 MW", "120 %", "1", "10 MWh"] in page.rows
    assert ["ab", "power", "a", "b", "unlimited", "30 MW", "", "", ""] in page.rows
    assert ["c", "power", "CAD/MWh", "11", "10", "12"] in page.rows
    assert "Considered, and not built: spare." in page.text
    assert list(page.values(page.charts("Flow from a to c (MW)")[0], "flow")) == [20, 60]
    assert len({chart["traces"][0]["colour"] for chart in page.charts("Marginal cost (CAD/MWh)")}) == 1


def test_a_site_with_no_lines_has_no_such_section(tmp_path):
    assert "Network" not in Page(tmp_path, base=camp()).headings
