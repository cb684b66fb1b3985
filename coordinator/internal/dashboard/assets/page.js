import { byId, html, update } from "./dom.js";
import { drawChart, swatch } from "./chart.js";

const refreshMilliseconds = 1000;
const placeKeys = ["instance", "rows", "columns"];

// What the user has chosen lives in the address, so that a view can be linked to.
const choices = () => new URLSearchParams(location.hash.slice(1));

function choose(changes) {
  const chosen = choices();
  for (const [name, value] of Object.entries(changes)) {
    if (value === null) chosen.delete(name);
    else chosen.set(name, value);
  }
  location.hash = chosen.toString();
}

function button(attributes, changes, ...children) {
  const node = html("button", { type: "button", ...attributes }, ...children);
  node.addEventListener("click", () => choose(changes));
  return node;
}

const count = (n) => n.toLocaleString("en");
const hint = (text) => html("p", { class: "hint" }, text);
const remainder = (list) => (list.total > list.items.length ? [hint(`And ${count(list.total - list.items.length)} more.`)] : []);

function table(headings, rows) {
  const head = html("tr", {}, ...headings.map((heading) => html("th", { scope: "col" }, heading)));
  return html("table", {}, html("thead", {}, head), html("tbody", {}, ...rows.map((cells) => html("tr", {}, ...cells))));
}

function describe(runs) {
  return `${count(runs.done)} of ${count(runs.total)} runs done, ${count(runs.running)} running, ${count(runs.failed)} failed`;
}

function sweepList(sweeps, chosen) {
  if (sweeps.total === 0) return [hint("No sweep has been submitted yet.")];
  const entry = (sweep) =>
    html("div", { class: "sweep" },
      button({ class: "choice", "aria-pressed": sweep.name === chosen },
        { sweep: sweep.name, instance: null, rows: null, columns: null, indicator: null }, `${sweep.name} (${sweep.state})`),
      html("progress", { value: sweep.runs.done, max: sweep.runs.total, "aria-label": sweep.name }),
      html("span", {}, describe(sweep.runs)));
  return [...sweeps.items.map(entry), ...remainder(sweeps)];
}

function workerList(workers) {
  if (workers.total === 0) return [hint("No worker is connected.")];
  const row = (worker) => [worker.name, count(worker.slots), count(worker.running), count(worker.done)].map((text) => html("td", {}, text));
  return [table(["Worker", "Slots", "Running", "Done"], workers.items.map(row)), ...remainder(workers)];
}

function failureList(failures) {
  if (!failures?.total) return [hint("No run has failed.")];
  const entry = (failure) => [html("p", {}, `${failure.cell}, run ${failure.run}`), html("pre", {}, failure.message)];
  return [...failures.items.flatMap(entry), ...remainder(failures)];
}

function pager(noun, key, page) {
  if (page.to - page.from === page.total) return [];
  const step = (text, label, by, possible) =>
    button({ "aria-label": `${label} ${noun}`, ...(possible ? {} : { disabled: "" }) }, { [key]: page.number + by }, text);
  return [
    `${noun} ${page.from + 1}–${page.to} of ${count(page.total)}`,
    step("‹", "Previous", -1, page.from > 0),
    step("›", "Next", 1, page.to < page.total),
  ];
}

function gridCell(runs, text) {
  const marks = (runs.running ? ` ▸${runs.running}` : "") + (runs.failed ? ` ✕${runs.failed}` : "");
  const cell = html("td", { title: describe(runs), class: runs.failed ? "failed" : runs.running ? "running" : "" }, text + marks);
  cell.style.setProperty("--done", `${(100 * runs.done) / runs.total}%`);
  return cell;
}

function grid(detail) {
  const rows = detail.rows.map((row, i) => {
    const instance = detail.rowPage.from + i;
    const attributes = { class: "choice", "aria-pressed": instance === detail.chart.instance };
    return [
      html("th", { scope: "row" }, button(attributes, { sweep: detail.name, instance }, row.label, html("small", {}, row.budget))),
      gridCell({ ...row.runs, running: 0 }, `${Math.floor((100 * row.runs.done) / row.runs.total)}%`),
      ...row.cells.map((runs) => gridCell(runs, count(runs.done))),
    ];
  });
  return [table(["Problem", "All", ...detail.variants.map(({ name }) => html("span", { title: name }, name))], rows)];
}

let latest = null;

function showChart() {
  const chart = latest?.detail?.chart;
  if (!chart) return;
  const { width, height } = byId("chart").getBoundingClientRect();
  const log = byId("log").checked;
  const { variants } = latest.detail;
  update("chart", [chart, variants, log, width, height], () => drawChart(chart, variants, log, width, height));
}

function showDetail(detail) {
  const { chart, indicators, variants } = detail;
  document.title = `${Math.floor((100 * detail.runs.done) / detail.runs.total)}% ${detail.name} · paretogrid`;
  update("notes", detail.notes, () => detail.notes.map((note) => html("p", { class: "note" }, note)));
  update("rows", detail.rowPage, () => pager("Problems", "rows", detail.rowPage));
  update("columns", detail.columnPage, () => pager("Variants", "columns", detail.columnPage));
  update("grid", [detail.name, detail.rows, variants, chart.instance], () => grid(detail));
  update("indicator", [indicators, chart.indicator], () =>
    indicators.map((name, i) => html("option", { value: i, ...(i === chart.indicator ? { selected: "" } : {}) }, name)));
  update("instance", chart.label, () => [chart.label]);
  update("legend", variants, () => variants.map((variant) => html("li", {}, swatch(variant), variant.name)));
  byId("follow").checked = !placeKeys.some((key) => choices().has(key));
  showChart();
}

function show(view) {
  latest = view;
  const { sweeps, workers, detail } = view;
  update("sweeps", [sweeps, detail?.name], () => sweepList(sweeps, detail?.name));
  update("workers", workers, () => workerList(workers));
  update("failures", [detail?.failures], () => failureList(detail?.failures));
  byId("convergence").hidden = byId("progress").hidden = !detail;
  if (detail) showDetail(detail);
}

function showConnection(text, lost) {
  update("connection", text, () => [text]);
  byId("connection").classList.toggle("lost", lost);
}

async function load() {
  // The origin leaves out any password in the page's address, which fetch would refuse.
  const address = new URL(`view.json?${choices()}`, location.origin + location.pathname);
  const response = await fetch(address, { signal: AbortSignal.timeout(30000) });
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

let timer = 0;
let newestRequest = 0;

async function refresh() {
  clearTimeout(timer);
  const request = ++newestRequest;
  const view = await load().catch((error) => error);
  if (request !== newestRequest) return;
  if (!document.hidden) timer = setTimeout(refresh, refreshMilliseconds);
  if (view instanceof Error) {
    showConnection(`Not live: the coordinator has finished or cannot be reached (${view.message.trim()}). Trying again.`, true);
    return;
  }
  showConnection("Live", false);
  show(view);
}

byId("indicator").addEventListener("change", (event) => choose({ indicator: event.target.value }));
byId("log").addEventListener("change", showChart);
byId("follow").addEventListener("change", (event) =>
  choose(event.target.checked ? { instance: null, rows: null, columns: null } : { instance: latest.detail.chart.instance }));
addEventListener("resize", showChart);
addEventListener("hashchange", refresh);
document.addEventListener("visibilitychange", refresh);
refresh();
