// The page's controls. A chart is drawn when it first comes near the screen, or when the page is printed.

const PRINT_WIDTH = 680;

for (const select of document.querySelectorAll(".picker select")) {
  const options = select.closest(".choice").querySelectorAll(":scope > .option");
  select.onchange = () => options.forEach((option, at) => (option.hidden = at !== select.selectedIndex));
}

async function startCharts() {
  const payload = JSON.parse(document.getElementById("payload").textContent);
  const arrays = await Promise.all(payload.arrays.map(decode));
  const names = await Promise.all(payload.names.map((text) => inflated(text).json()));
  const figures = [...document.querySelectorAll("figure[data-chart]")];
  const drawn = new Map();

  function fill(figure, chart) {
    if ("clock" in chart) return timeChart(figure, chart, arrays, payload.clocks[chart.clock]);
    if ("names" in chart) return ganttChart(figure, chart, arrays, names[chart.names]);
    if ("centre" in chart) return spansChart(figure, chart);
    return ("events" in chart ? dayChart : "groups" in chart ? scatterChart : plainChart)(figure, chart, arrays);
  }

  function draw(figure, width) {
    if (!width) return;
    if (!drawn.has(figure)) drawn.set(figure, { at: fill(figure, payload.charts[figure.dataset.chart]) });
    const state = drawn.get(figure);
    if (state.width !== width) state.at((state.width = width));
  }

  const fit = (figure) => draw(figure, figure.clientWidth);
  const refit = () => [...drawn.keys()].forEach(fit);
  const nearby = new IntersectionObserver(
    (entries) => entries.forEach((entry) => entry.isIntersecting && fit(entry.target)),
    { rootMargin: "400px" },
  );
  figures.forEach((figure) => nearby.observe(figure));
  addEventListener("resize", refit);

  let closed = [];
  addEventListener("beforeprint", () => {
    closed = [...document.querySelectorAll("details:not([open])")];
    closed.forEach((fold) => (fold.open = true));
    for (const figure of figures) {
      if (!figure.closest(":not(.print-all) > .option[hidden]")) draw(figure, PRINT_WIDTH);
    }
  });
  addEventListener("afterprint", () => {
    closed.forEach((fold) => (fold.open = false));
    refit();
  });
}

const chartsReady = startCharts();
