// Charts over time. Only the steps in view are drawn, as means where there are more than the eye can part.

const MINUTE_MS = 60000;
const DAY_MINUTES = 1440;
const MOST_POINTS = 800;
const MEAN_MINUTES = [60, 180, 360, 1440];
const SPANS = { Month: 30, Week: 7, Day: 1 };

// Where a step starts on the x axis: milliseconds on the site's clock, or hours from the start.
function positionOf(clock, step) {
  const minutes = step * clock.step_minutes;
  if (clock.start_minutes === null) return minutes / 60;
  let shift = 0;
  for (const [at, change] of clock.shifts) {
    // When the clocks go back, the axis waits for them rather than fold over.
    if (step >= at) shift += Math.max(change, -(step - at + 1) * clock.step_minutes);
  }
  return (clock.start_minutes + minutes + shift) * MINUTE_MS;
}

function stepAt(clock, x) {
  const position = typeof x === "string" ? fromStamp(x) : x;
  let [low, high] = [0, clock.steps];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (positionOf(clock, middle) < position) low = middle + 1;
    else high = middle;
  }
  return low;
}

function periodName(minutes) {
  if (minutes === DAY_MINUTES) return "day";
  if (minutes === 60) return "hour";
  return minutes < 60 ? `${minutes} minutes` : `${minutes / 60} hours`;
}

function dayAndTime(clock, step) {
  const minutes = step * clock.step_minutes;
  const time = new Date(minutes * MINUTE_MS).toISOString().slice(11, 16);
  return `${clock.days[Math.floor(minutes / DAY_MINUTES)]}, ${time}`;
}

// Name each weighted day in view, or the hours where the view is about a day.
function labelDays(layout, clock, first, stop, width) {
  const [from, to] = [positionOf(clock, first), positionOf(clock, stop)];
  const ticks = [];
  if (to - from <= 24) {
    for (let hour = Math.ceil(from); hour < to; hour += Math.ceil((to - from) / (width > 600 ? 8 : 4))) {
      ticks.push([hour, `${String(hour % 24).padStart(2, "0")}:00`]);
    }
    const days = clock.days.slice(Math.floor(from / 24), Math.ceil(to / 24));
    layout.xaxis.title.text = asText(`Time of day: ${days.join(", then ")}`);
  } else {
    const every = Math.ceil((to - from) / 24 / (width / 28));
    const isCrowded = (to - from) / 24 >= width / 75;
    // Crowded labels stand upright, and need room of their own.
    if (isCrowded) layout.height += 100;
    for (let day = Math.floor(from / 24); day * 24 < to; day += every) {
      const label = asText(clock.days[day]);
      ticks.push([day * 24 + 12, isCrowded ? label : label.replace(/ \((×[^(]*)\)$/, "<br>$1")]);
      const edge = { x0: day * 24, x1: day * 24, y0: 0, y1: 1, yref: "paper" };
      layout.shapes.push({ ...edge, type: "line", line: { color: "#56616d", width: 0.5 } });
    }
  }
  const [tickvals, ticktext] = [ticks.map(([x]) => x), ticks.map(([, text]) => text)];
  Object.assign(layout.xaxis, { tickvals, ticktext, showgrid: false, ticklabeloverflow: "allow" });
}

function timeTrace(trace, means, x, isTwoWay) {
  const sign = trace.style === "below" ? -1 : 1;
  // The last value is repeated, so that the last step has a width.
  const y = [...means, means.at(-1)].map((value) => sign * value);
  const line = { shape: "hv", width: 1.2, color: trace.colour };
  const stacked = { stackgroup: trace.style, fillcolor: trace.colour, line: { ...line, width: 0 } };
  return {
    name: asText(isTwoWay ? `${trace.name}, ${sign > 0 ? "giving" : "taking"}` : trace.name),
    x,
    y,
    text: y.map((value) => shown(value + 0)),
    hovertemplate: "%{text}",
    mode: "lines",
    ...(trace.style === "line" ? { line } : stacked),
  };
}

function meanOf(values, from, to) {
  const part = values.subarray(from, to);
  return part.reduce((sum, value) => sum + value, 0) / part.length;
}

function timeChart(figure, chart, arrays, clock) {
  const daySteps = DAY_MINUTES / clock.step_minutes;
  const controls = add(figure, "div", { className: "controls" });
  addLegend(figure, chart.traces);
  const plot = add(figure, "div", { className: "plot" });
  const caption = add(figure, "figcaption");
  let [first, stop, width, centre] = [0, clock.steps, 0, chart.focus];

  function view(from, count) {
    count = Math.min(Math.max(count, 2, chart.stride), clock.steps);
    first = Math.min(Math.max(from, 0), clock.steps - count);
    stop = first + count;
    draw();
  }

  function moveTo(from, count) {
    view(from, count);
    centre = (first + stop) >> 1;
  }

  const button = (textContent, onclick) => add(controls, "button", { type: "button", textContent, onclick });
  const all = button("All", () => view(0, clock.steps));
  for (const [name, days] of Object.entries(SPANS)) {
    const zoom = () => view((Math.floor(centre / daySteps) - (days >> 1)) * daySteps, days * daySteps);
    if (days * daySteps < clock.steps) button(name, zoom);
  }
  const earlier = button("‹ Earlier", () => moveTo(2 * first - stop, stop - first));
  const later = button("Later ›", () => moveTo(stop, stop - first));

  function draw() {
    const strides = [chart.stride, ...MEAN_MINUTES.map((minutes) => minutes / clock.step_minutes)];
    const stride = strides.find((one) => one % chart.stride === 0 && (stop - first) / one <= MOST_POINTS) ?? daySteps;
    const starts = [];
    for (let step = first - (first % stride); step < stop; step += stride) starts.push(step);
    const x = [...starts, Math.min(starts.at(-1) + stride, clock.steps)].map((step) => positionOf(clock, step));
    const traces = chart.traces.map((trace) => {
      const kept = arrays[trace.values];
      const means = starts.map((step) => meanOf(kept, step / chart.stride, (step + stride) / chart.stride));
      return timeTrace(trace, means, x, chart.traces.filter(({ name }) => name === trace.name).length > 1);
    });

    const layout = layoutOf(clock.title, chart.y_title, width);
    // On a touch screen a drag must scroll the page, so the buttons do the zooming.
    layout.dragmode = matchMedia("(pointer: coarse)").matches ? false : "zoom";
    layout.yaxis.rangemode = "tozero";
    Object.assign(layout.xaxis, { fixedrange: false, range: [positionOf(clock, first), positionOf(clock, stop)] });
    if (clock.start_minutes !== null) {
      const hoverformat = stride === daySteps ? "%a %e %b %Y" : "%a %e %b %Y, %H:%M";
      Object.assign(layout.xaxis, { type: "date", hoverformat, range: layout.xaxis.range.map(stamp) });
      for (const trace of traces) trace.x = x.map(stamp);
    }
    const place = (step) => (clock.start_minutes === null ? positionOf(clock, step) : stamp(positionOf(clock, step)));
    layout.shapes = chart.marks.map((mark) => ({
      type: "rect", x0: place(mark.first), x1: place(mark.stop), y0: 0, y1: 1, yref: "paper",
      fillcolor: mark.colour, line: { color: mark.colour, width: 2 }, opacity: 0.45, layer: "below",
    }));
    if (clock.days.length) {
      labelDays(layout, clock, first, stop, width);
      const text = [...starts, starts.at(-1)].map((step) => asText(dayAndTime(clock, step)));
      layout.xaxis.unifiedhovertitle = { text: " " };
      traces.push({ x, y: x.map(() => 0), text, mode: "none", hovertemplate: "%{text}<extra></extra>" });
    }
    Plotly.react(plot, traces, layout, PLOT_CONFIG);
    [earlier.disabled, later.disabled] = [first === 0, stop === clock.steps];
    all.disabled = earlier.disabled && later.disabled;
    caption.textContent = captionOf(stride, chart.stride, clock.step_minutes);
  }

  return (newWidth) => {
    const isNew = width === 0;
    width = newWidth;
    draw();
    if (!isNew) return;
    plot.on("plotly_doubleclick", all.onclick);
    plot.on("plotly_relayout", (change) => {
      if (!("xaxis.range[0]" in change || "xaxis.range[1]" in change)) return;
      const [from, to] = plot.layout.xaxis.range.map((x) => stepAt(clock, x));
      moveTo(from, to - from);
    });
  };
}

// Plotly would move a plain number to the reader's own time zone.
const stamp = (milliseconds) => new Date(milliseconds).toISOString().slice(0, 16).replace("T", " ");

function fromStamp(text) {
  const [year, month = 1, day = 1, hour = 0, minute = 0] = text.split(/\D/).map(Number);
  return Date.UTC(year, month - 1, day, hour, minute);
}

function captionOf(stride, keptStride, stepMinutes) {
  const period = periodName(stride * stepMinutes);
  const sentences = [stride === 1 ? `One value for every ${period}.` : `Means over each ${period}, which hide peaks.`];
  if (stride > keptStride) sentences.push("Zoom in for more detail.");
  if (keptStride > 1) {
    const kept = periodName(keptStride * stepMinutes);
    sentences.push(`To stay small, this page holds only means over each ${kept}; the result tables hold every step.`);
  }
  return sentences.join(" ");
}
