"use strict";
// A frame is a time, and then x, y, px, py, fragment and the variables for each cell.
const film = JSON.parse(document.getElementById("film").textContent);
const [canvas, slider, play, follow, clock, colourBy, colourScale, speed] =
  ["stage", "time", "play", "follow", "clock", "colour", "scale", "speed"].map(id => document.getElementById(id));
const pen = canvas.getContext("2d");
const palette = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"];

const stride = 5 + film.variables;
const cellsOf = frame => Array.from({ length: (frame.length - 1) / stride }, (_, k) => {
  const [x, y, px, py, fragment, ...variables] = frame.slice(1 + stride * k, 1 + stride * (k + 1));
  return { x, y, px, py, fragment, variables };
});
const centreOf = cells => ({
  x: cells.reduce((sum, cell) => sum + cell.x, 0) / cells.length,
  y: cells.reduce((sum, cell) => sum + cell.y, 0) / cells.length,
});
const centres = film.frames.map(cellsOf).map(centreOf);

function largestFragment(cells) {
  const sizes = [];
  for (const cell of cells) sizes[cell.fragment] = (sizes[cell.fragment] ?? 0) + 1;
  const largest = sizes.reduce((best, size, k) => size > sizes[best] ? k : best, 0);
  return cells.filter(cell => cell.fragment === largest);
}

function signalImage(picture) {
  const { size } = film.signal;
  const image = Object.assign(document.createElement("canvas"), { width: size, height: size });
  const pixels = new ImageData(size, size);
  [...atob(picture)].forEach((shade, k) => {
    const share = shade.charCodeAt(0) / 255;
    pixels.data.set([255 - 8 * share, 253 - 48 * share, 245 - 135 * share, 255], 4 * k);
  });
  image.getContext("2d").putImageData(pixels, 0, 0);
  return image;
}
const signals = film.signal.pictures.map(signalImage);

// A variable's colours span its range over the whole film, so that frames can be compared.
let colourOf;
function chooseColours() {
  const variable = colourBy.selectedIndex - 1;
  if (variable < 0) {
    colourOf = cell => ({ edge: palette[cell.fragment % palette.length], opacity: 0.33 });
    colourScale.value = "";
    return;
  }
  const values = film.frames.flatMap(cellsOf).map(cell => cell.variables[variable]);
  const low = values.reduce((least, value) => Math.min(least, value));
  const high = values.reduce((most, value) => Math.max(most, value));
  colourOf = cell => {
    const share = high > low ? (cell.variables[variable] - low) / (high - low) : 0;
    return { edge: `rgb(${213 * share} ${114 - 20 * share} ${178 - 178 * share})`, opacity: 0.7 };
  };
  colourScale.value = `blue ${low} to orange ${high}`;
}

function stroke(colour, width, draw) {
  pen.beginPath();
  draw();
  Object.assign(pen, { strokeStyle: colour, lineWidth: width, lineCap: "round", lineJoin: "round" });
  pen.stroke();
}

function contacts(cells) {
  const sorted = [...cells].sort((a, b) => a.x - b.x);
  sorted.forEach((a, k) => {
    for (let next = k + 1; next < sorted.length && sorted[next].x - a.x < film.range; next++) {
      if (Math.hypot(sorted[next].x - a.x, sorted[next].y - a.y) >= film.range) continue;
      pen.moveTo(a.x, a.y);
      pen.lineTo(sorted[next].x, sorted[next].y);
    }
  });
}

function arrow({ x, y, px, py }) {
  const [dx, dy] = [px * film.arrow, py * film.arrow];
  pen.moveTo(x, y);
  pen.lineTo(x + dx, y + dy);
  pen.moveTo(x + 0.75 * dx - 0.14 * dy, y + 0.75 * dy + 0.14 * dx);
  pen.lineTo(x + dx, y + dy);
  pen.lineTo(x + 0.75 * dx + 0.14 * dy, y + 0.75 * dy - 0.14 * dx);
}

// A clock, and a scale bar of a round length.
function drawCorners(pixelsPerDiameter, time) {
  const roomy = canvas.width / 5 / pixelsPerDiameter * film.micrometres;
  const decade = 10 ** Math.floor(Math.log10(roomy));
  const length = decade * [5, 2, 1].find(digit => digit * decade <= roomy);
  pen.resetTransform();
  Object.assign(pen, { fillStyle: "#111", font: "30px system-ui, sans-serif" });
  pen.fillRect(30, canvas.height - 40, length / film.micrometres * pixelsPerDiameter, 8);
  pen.fillText(`${Number(length.toPrecision(2))} µm`, 30, canvas.height - 52);
  pen.fillText(`${Number((time * film.minutes).toPrecision(4))} min`, 30, 50);
}

function draw() {
  const index = Number(slider.value);
  const cells = cellsOf(film.frames[index]);
  const { x, y, width, height } = film.signal;
  const centre = follow.checked ? centreOf(largestFragment(cells)) : { x: x + width / 2, y: y + height / 2 };
  const scale = canvas.height / (follow.checked ? film.closeUp : film.overview);
  pen.resetTransform();
  pen.fillStyle = "#fff";
  pen.fillRect(0, 0, canvas.width, canvas.height);
  pen.setTransform(scale, 0, 0, -scale, canvas.width / 2 - scale * centre.x, canvas.height / 2 + scale * centre.y);
  const signal = signals[Math.floor(index * signals.length / film.frames.length)];
  if (signal) pen.drawImage(signal, x, y, width, height);

  const thin = Math.max(0.035, 1.2 / scale);
  stroke("#555", thin / 1.5, () => centres.slice(0, index + 1).forEach(place => pen.lineTo(place.x, place.y)));
  for (const cell of cells) {
    const { edge, opacity } = colourOf(cell);
    stroke(edge, thin / 1.5, () => pen.arc(cell.x, cell.y, 0.5, 0, 2 * Math.PI));
    Object.assign(pen, { fillStyle: edge, globalAlpha: opacity });
    pen.fill();
    pen.globalAlpha = 1;
  }
  stroke("#ffffffdd", 1.6 * thin, () => contacts(cells));
  stroke("#111", thin, () => cells.forEach(arrow));
  const time = film.frames[index][0];
  clock.value = "t = " + time;
  drawCorners(scale, time);
}

let timer = null;
function toggle() {
  let owed = 0;
  timer = timer ? clearInterval(timer) : setInterval(() => {
    owed += Number(speed.value);
    slider.value = (Number(slider.value) + Math.floor(owed)) % film.frames.length;
    owed %= 1;
    draw();
  }, 50);
  play.textContent = timer ? "Pause" : "Play";
}

slider.max = film.frames.length - 1;
// Where the whole way would leave the cells too small to see.
follow.checked = film.overview > 3 * film.closeUp;
slider.addEventListener("input", draw);
follow.addEventListener("change", draw);
colourBy.addEventListener("change", () => {
  chooseColours();
  draw();
});
play.addEventListener("click", toggle);
chooseColours();
draw();
