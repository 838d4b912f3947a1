from textual.app import App

from solver.working import Chart, Curve
from tui.widgets.chart_view import ChartView


async def test_a_legend_that_wraps_keeps_each_mark_with_its_name():
    names = ["воздух внутри", "воздух снаружи", "поверхность внутри", "поверхность снаружи"]
    app, view = App(), ChartView()
    async with app.run_test(size=(40, 20)) as pilot:
        await app.mount(view)
        view.show(Chart("t", "", "h", "°C", tuple(Curve(name, (0, 1), (0, 1)) for name in names)))
        await pilot.pause()
        legend = view.query_one(".chart-legend")
        rows = [legend.render_line(y).text for y in range(legend.size.height)]
        assert len(rows) > 1
        assert all(any(f"■ {name}" in row for row in rows) for name in names)
