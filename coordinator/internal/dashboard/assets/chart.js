import { svg } from "./dom.js";

const margin = { left: 58, right: 24, top: 10, bottom: 38 };

const lineWidth = 2.4;

const stroke = (variant) => ({
  stroke: variant.colour,
  "stroke-linecap": "round",
  "stroke-dasharray": variant.dashes?.map((length) => length * lineWidth).join(" ") ?? "none",
});

export const swatch = (variant) =>
  svg("svg", { width: 30, height: 10 }, svg("path", { class: "median", d: "M2 5H28", ...stroke(variant) }));

function linearTicks(low, high, count) {
  const rough = (high - low) / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough * 0.999);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => (first + i) * step);
}

function logTicks(low, high) {
  const decades = Math.log10(high) - Math.log10(low);
  if (decades < 1) return linearTicks(low, high, 6);
  const factors = decades < 3 ? [1, 2, 5] : [1];
  const ticks = [];
  for (let power = Math.floor(Math.log10(low)); power <= Math.log10(high); power += Math.ceil(decades / 8)) {
    ticks.push(...factors.map((factor) => factor * 10 ** power));
  }
  return ticks.filter((tick) => low <= tick && tick <= high);
}

function format(value) {
  const size = Math.abs(value);
  const rounded = Number(value.toPrecision(6));
  return size !== 0 && (size < 1e-3 || size >= 1e6) ? rounded.toExponential().replace("+", "") : String(rounded);
}

// A log scale draws zeros at its foot, and gives way if nothing is above zero.
function valueScale(values, wantLog, top, bottom) {
  const positive = values.filter((value) => value > 0);
  const log = wantLog && positive.length > 0;
  let low = Math.min(...(log ? positive : values));
  let high = Math.max(...values);
  if (high - low <= Math.abs(high) * 1e-5) [low, high] = high > 0 ? [low / 2, high * 2] : [low - 1, high + 1];
  const warp = log ? (value) => Math.log(Math.max(value, low)) : (value) => value;
  return {
    ticks: log ? logTicks(low, high) : linearTicks(low, high, 6),
    place: (value) => bottom - 6 - ((bottom - top - 12) * (warp(value) - warp(low))) / (warp(high) - warp(low)),
  };
}

// Returns the nodes of a chart of this size in pixels.
export function drawChart(chart, variants, wantLog, width, height) {
  const values = chart.series.flatMap((series) => [series.median, ...series.live].flat()).map((point) => point[1]);
  if (values.length === 0) {
    return [svg("text", { x: width / 2, y: height / 2, "text-anchor": "middle" }, "No generation has been scored yet.")];
  }
  const [left, right, bottom] = [margin.left, width - margin.right, height - margin.bottom];
  const x = (evaluations) => left + ((right - left) * evaluations) / chart.budget;
  const { ticks, place: y } = valueScale(values, wantLog, margin.top, bottom);
  const nodes = [svg("text", { x: (left + right) / 2, y: height - 4, "text-anchor": "middle" }, "Evaluations")];
  for (const tick of ticks) {
    nodes.push(svg("path", { class: "grid", d: `M${left} ${y(tick)}H${right}` }));
    nodes.push(svg("text", { x: left - 6, y: y(tick) + 4, "text-anchor": "end" }, format(tick)));
  }
  for (const tick of linearTicks(0, chart.budget, Math.max(2, (right - left) / 80))) {
    nodes.push(svg("path", { class: "grid", d: `M${x(tick)} ${margin.top}V${bottom}` }));
    nodes.push(svg("text", { x: x(tick), y: bottom + 15, "text-anchor": "middle" }, format(tick)));
  }
  const path = (curve) => "M" + curve.map((point) => `${x(point[0]).toFixed(1)} ${y(point[1]).toFixed(1)}`).join("L");
  const dot = (point, r, fill) => svg("circle", { cx: x(point[0]), cy: y(point[1]), r, fill });
  chart.series.forEach((series, index) => {
    const style = stroke(variants[index]);
    for (const curve of series.live.filter((points) => points.length > 0)) {
      nodes.push(svg("path", { class: "live", d: path(curve), ...style }), dot(curve.at(-1), 3, style.stroke));
    }
    if (series.median.length === 1) nodes.push(dot(series.median[0], 5, style.stroke));
    if (series.median.length > 1) nodes.push(svg("path", { class: "median", d: path(series.median), ...style }));
  });
  return nodes;
}
