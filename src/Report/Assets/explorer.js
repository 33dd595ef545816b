"use strict";
// Draws the summary with Observable Plot. Rows are indexes, and a column is an array with a value for each.
const summary = JSON.parse(document.getElementById("summary").textContent);
const form = document.getElementById("choices");
const stage = document.getElementById("explorer");
const readout = document.getElementById("readout");
const ids = summary.ids.split(" ");
const palette = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#777777", "#C9BB1E"];
// Beyond this many points, dots are painted as one picture: a browser is slow with more shapes.
const mostShapes = 3000;
const mostPanels = 12;

function unpack(text) {
  if (!text) return null;
  const letters = atob(text);
  const bytes = new Uint8Array(letters.length);
  for (let k = 0; k < bytes.length; k++) bytes[k] = letters.charCodeAt(k);
  return new Float32Array(bytes.buffer);
}

function columnOf({ name, axis, texts, values, errors, theory }) {
  const column = { name, axis, isText: Boolean(texts), values: texts ?? unpack(values) };
  if (!column.values) return [];
  const levels = [...new Set(column.values)];
  if (!column.isText) levels.sort(d3.ascending);
  return { ...column, levels, errors: unpack(errors), theory: unpack(theory) };
}
const parameters = summary.parameters.flatMap(columnOf);
const quantities = summary.quantities.flatMap(columnOf);
const chosen = name => [...parameters, ...quantities].find(column => column.name === form.elements[name].value);
const short = value => typeof value === "string" ? value : Number.isNaN(value) ? "none" : `${Number(value.toPrecision(5))}`;
const named = (column, value) => column.isText ? value : `${column.name} = ${short(value)}`;

function offer(name, columns, nothing) {
  const options = columns.map(column => new Option(column.name, column.name));
  form.elements[name].append(...(nothing ? [new Option(nothing, "")] : []), ...options);
}

function describe(row, quantity) {
  const error = quantity.errors && !Number.isNaN(quantity.errors[row]) ? ` ± ${quantity.errors[row].toPrecision(2)}` : "";
  const settings = parameters.map(column => named(column, column.values[row])).join(", ");
  return `${named(quantity, quantity.values[row])}${error} at ${settings}; point ${ids[row]}`;
}

// At least a fifth of the values' size, so that a difference of one percent looks as small as it is.
function inProportion([low, high]) {
  const least = Math.max(Math.abs(low), Math.abs(high)) / 5 || 1;
  const room = Math.max(0, least - (high - low)) / 2;
  return [low - room, high + room];
}

// The mean in each of some bins, for points that no curve could join.
function trend(rows, place) {
  return Plot.lineY(rows, Plot.binX({ y: "mean" }, { ...place, thresholds: Math.min(40, Math.ceil(Math.sqrt(rows.length) / 2)), strokeWidth: 2.5 }));
}

function curveMarks(rows, { quantity, x, series, panels }, place, colour) {
  const error = row => quantity.errors?.[row] || 0;
  const curves = d3.group(rows, row => `${series?.values[row]} ${panels?.values[row]}`);
  const others = parameters.slice(0, summary.axes).filter(column => ![x, series, panels].includes(column));
  const isScattered = others.length > 0 || parameters.some(column => column !== x && column.levels.length > 12 && zigzags(column, x));
  const stroke = series && series.levels.length <= palette.length ? colour : "currentColor";
  const marks = [];
  if (rows.length <= mostShapes / 10 || (!isScattered && rows.length <= mostShapes)) {
    const [y1, y2] = [-1, 1].map(sign => row => quantity.values[row] + sign * error(row));
    marks.push(Plot.ruleX(rows, { ...place, y: undefined, y1, y2, stroke: colour }));
  }
  if (!isScattered && quantity.theory && !x.isText && curves.size <= 100) {
    const z = series && (row => series.values[row]);
    marks.push(Plot.line(rows, { ...place, y: row => quantity.theory[row], z, stroke: series ? colour : stroke, sort: place.x }));
  }
  const after = isScattered && !x.isText && rows.length >= 32 ? [trend(rows, { ...place, stroke })] : [];
  return [...marks, dots(rows, place, colour), ...after];
}

// The keys of a zip rise or fall together. Those of a design turn at almost every point.
function zigzags(column, x) {
  const values = [...new Set(d3.sort(d3.range(Math.min(200, ids.length)), row => x.values[row]).map(row => column.values[row]))];
  return values.filter((value, k) => (value - values[k - 1]) * (values[k - 1] - values[k - 2]) < 0).length > 2;
}

function dots(rows, place, fill) {
  return rows.length > mostShapes && typeof place.x(rows[0]) === "number"
    ? Plot.raster(rows, { ...place, fill, pixelSize: 3, imageRendering: "pixelated" })
    : Plot.dot(rows, { ...place, fill, r: rows.length > 300 ? 2.5 : 4 });
}

function figure(choice) {
  const { quantity, x, y, series, panels } = choice;
  const up = y ?? quantity;
  const [logX, logY] = [["logX", x], ["logY", up]].map(([name, column]) => form.elements[name].checked && !column.isText);
  const fits = (column, row, isLog) => column.isText || (isLog ? column.values[row] > 0 : Number.isFinite(column.values[row]));
  const rows = d3.range(ids.length).filter(row => fits(x, row, logX) && fits(up, row, logY) && fits(quantity, row, false));
  const across = Math.min(3, panels?.levels.length ?? 1);
  const panelOf = new Map(panels?.levels.map((level, k) => [level, k]));
  const facet = at => panels ? { fx: each => at(each) % across, fy: each => Math.floor(at(each) / across) } : {};
  const isGrid = y && x.levels.length * y.levels.length <= Math.min(3 * rows.length, mostShapes);
  const place = { x: row => x.values[row], y: row => up.values[row], ...facet(row => panelOf.get(panels.values[row])) };

  // The domain is that of all points, so that a series keeps its colour in every panel.
  const coloured = y ? quantity : series;
  const isNamed = coloured && coloured !== quantity && (coloured.isText || coloured.levels.length <= palette.length);
  const colour = coloured ? row => isNamed ? named(coloured, coloured.values[row]) : coloured.values[row] : () => "simulation";
  const color = isNamed || !coloured
    ? { type: "categorical", domain: coloured?.levels.map(level => named(coloured, level)) ?? ["simulation"], range: palette }
    : { type: "linear", scheme: "viridis", label: coloured.axis, domain: inProportion(d3.extent(coloured.values)) };

  const scale = (column, isLog) => isGrid || column.isText
    ? { type: isGrid ? "band" : "point", tickFormat: short, ticks: column.levels.filter((_, k) => k % Math.ceil(column.levels.length / 12) === 0) }
    : { type: isLog ? "log" : "linear", inset: 10 };
  const reach = rows.flatMap(row => [-1, 1].map(sign => up.values[row] + sign * (up.errors?.[row] || 0)));
  const domain = y || logY || rows.length === 0 ? undefined : inProportion(d3.extent(reach));
  const plot = Plot.plot({
    width: Math.min(stage.clientWidth, 560 + 200 * across),
    height: 70 + (panels ? 280 : 400) * Math.ceil((panels?.levels.length ?? 1) / across),
    marginLeft: 70, marginBottom: 48, marginTop: 30,
    style: { fontSize: "13px" },
    x: { ...scale(x, logX), label: x.axis, labelAnchor: "center", labelArrow: false },
    y: { ...scale(up, logY), label: up.axis, labelAnchor: "center", labelArrow: false, domain, reverse: Boolean(isGrid) },
    fx: { axis: null }, fy: { axis: null },
    color,
    marks: [
      Plot.frame(),
      y ? (isGrid ? Plot.cell(rows, { ...place, fill: colour }) : dots(rows, place, colour)) : curveMarks(rows, choice, place, colour),
      panels && Plot.text(panels.levels, { ...facet(level => panelOf.get(level)), text: level => named(panels, level), frameAnchor: "top", dy: -16 }),
      Plot.dot(rows, Plot.pointer({ ...place, r: 8, stroke: "currentColor", strokeWidth: 2 })),
    ],
  });
  plot.addEventListener("input", () => {
    if (plot.value !== null) readout.textContent = describe(plot.value, quantity);
  });
  return withLegend(plot, coloured && color);
}

// One picture with its legend below it, so that what is saved is whole.
function withLegend(plot, color) {
  const [width, height] = ["width", "height"].map(name => Number(plot.getAttribute(name)));
  const svg = d3.create("svg").attr("font-family", "system-ui, sans-serif").attr("font-size", 13).attr("fill", "currentColor");
  svg.append(() => plot);
  let [left, top] = [70, height + 14];
  if (color?.type === "linear") {
    svg.append(() => Plot.legend({ color, style: { fontSize: "12px" } })).attr("x", left).attr("y", height);
    top += 30;
  }
  for (const [k, name] of (color?.type === "categorical" ? color.domain.slice(0, 24) : []).entries()) {
    const room = 36 + 7.5 * name.length;
    if (left + room > width && left > 70) [left, top] = [70, top + 20];
    svg.append("circle").attr("cx", left).attr("cy", top).attr("r", 5).attr("fill", palette[k % palette.length]);
    svg.append("text").attr("x", left + 10).attr("y", top + 4).text(name);
    left += room;
  }
  return svg.attr("width", width).attr("height", top + 14).node();
}

function draw() {
  const choice = Object.fromEntries(["quantity", "x", "y", "series", "panels"].map(name => [name, chosen(name)]));
  form.elements.series.disabled = Boolean(choice.y);
  stage.replaceChildren(choice.quantity && choice.x ? figure(choice) : "No trajectory has a result yet.");
}

function download(address, extension) {
  const name = `${form.elements.quantity.value}-by-${form.elements.x.value}.${extension}`;
  Object.assign(document.createElement("a"), { href: address, download: name }).click();
}

function svgAddress() {
  const copy = stage.querySelector("svg").cloneNode(true);
  Object.assign(copy.style, { color: "black", background: "white" });
  return "data:image/svg+xml;charset=utf-8," + encodeURIComponent(new XMLSerializer().serializeToString(copy));
}

async function savePng() {
  const image = Object.assign(new Image(), { src: svgAddress() });
  await image.decode();
  const canvas = Object.assign(document.createElement("canvas"), { width: 3 * image.width, height: 3 * image.height });
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
  download(canvas.toDataURL(), "png");
}

offer("quantity", quantities);
offer("x", [...parameters, ...quantities]);
offer("y", parameters, "nothing more");
offer("series", parameters, "none");
offer("panels", parameters.filter(column => column.levels.length <= mostPanels), "none");
const [second, third] = parameters.slice(1, summary.axes).filter(column => column.levels.length <= mostPanels);
form.elements.series.value = second?.name ?? "";
form.elements.panels.value = third?.name ?? "";
form.addEventListener("change", draw);
document.getElementById("save-svg").addEventListener("click", () => download(svgAddress(), "svg"));
document.getElementById("save-png").addEventListener("click", savePng);
draw();
