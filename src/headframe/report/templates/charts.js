// What all charts share, and those whose x axis is not time.

const PLOT_CONFIG = { displayModeBar: false, showTips: false, doubleClick: false };

// Plotly reads tags, entities, templates and TeX in labels. As numeric entities they are mere text.
const asText = (text) => text.replace(/[&<>%$]/g, (sign) => `&#${sign.charCodeAt(0)};`);
const shown = new Intl.NumberFormat("en", { maximumSignificantDigits: 4 }).format;

function add(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

function inflated(text) {
  const packed = Uint8Array.from(atob(text), (sign) => sign.charCodeAt(0));
  return new Response(new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate")));
}

// An array is deflated planes of the three high bytes of 32-bit floats.
async function decode(text) {
  const bytes = new Uint8Array(await inflated(text).arrayBuffer());
  const count = bytes.length / 3;
  const bits = new Uint32Array(count);
  for (let at = 0; at < count; at++) {
    bits[at] = (bytes[at] << 8) | (bytes[count + at] << 16) | (bytes[2 * count + at] << 24);
  }
  return new Float32Array(bits.buffer);
}

function addLegend(figure, traces) {
  const colours = new Map(traces.map((trace) => [trace.name, trace.colour]));
  if (colours.size < 2) return;
  const legend = add(figure, "div", { className: "legend" });
  for (const [name, colour] of colours) {
    const entry = add(legend, "span");
    add(entry, "i", { className: "swatch" }).style.background = colour;
    entry.append(name);
  }
}

function layoutOf(xTitle, yTitle, width) {
  const axis = (title) => ({
    title: { text: asText(title), standoff: 8 },
    automargin: true,
    fixedrange: true,
    gridcolor: "#e8ebee",
    zerolinecolor: "#56616d",
    exponentformat: "none",
    separatethousands: true,
  });
  return {
    width,
    height: 300,
    margin: { l: 50, r: 14, t: 10, b: 45 },
    font: { family: getComputedStyle(document.body).fontFamily, size: 12, color: "#1c2530" },
    showlegend: false,
    hovermode: "x unified",
    hoverlabel: { namelength: -1 },
    dragmode: false,
    xaxis: axis(xTitle),
    yaxis: axis(yTitle),
  };
}

// Each kind of chart fills its figure, and returns the function that draws it at a width.
function plainChart(figure, chart, arrays) {
  addLegend(figure, chart.traces);
  const plot = add(figure, "div", { className: "plot" });
  const traces = chart.traces.map((trace) => ({
    name: asText(trace.name),
    x: chart.x.map((x) => (typeof x === "string" ? asText(x) : x)),
    y: Array.from(arrays[trace.values]),
    yhoverformat: ".3~g",
    ...(trace.style === "bars"
      ? { type: "bar", marker: { color: trace.colour } }
      : { mode: "lines", line: { color: trace.colour, width: 1.5 } }),
  }));
  return (width) => {
    const layout = layoutOf(chart.x_title, chart.y_title, width);
    if (chart.logarithmic) {
      Object.assign(layout.xaxis, { type: "log", dtick: 1 });
      Object.assign(layout.yaxis, { type: "log", dtick: 1 });
    }
    Plotly.react(plot, traces, layout, PLOT_CONFIG);
  };
}

function scatterChart(figure, chart) {
  addLegend(figure, chart.groups);
  const plot = add(figure, "div", { className: "plot" });
  const traces = chart.groups.map((group) => ({
    x: group.x,
    y: group.y,
    text: group.x.map((_, at) => asText(group.labels[at] ?? group.name)),
    hovertemplate: `%{text}<br>${asText(chart.x_title)}: %{x:.6~g}<br>${asText(chart.y_title)}: %{y:,.6~r}<extra></extra>`,
    mode: group.style === "joined" ? "lines+markers" : "markers",
    line: { color: group.colour, width: 1.5 },
    marker:
      group.style === "marked"
        ? { color: group.colour, size: 13, symbol: "diamond", line: { color: "white", width: 1.5 } }
        : { color: group.colour, size: 6 },
  }));
  return (width) => {
    const layout = { ...layoutOf(chart.x_title, chart.y_title, width), height: 360, hovermode: "closest" };
    Plotly.react(plot, traces, layout, PLOT_CONFIG);
  };
}
