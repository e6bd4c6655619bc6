// The pointer, the keys, the marks on a pad and the words under it.
// A start is rounded to this share of its axis or less, so that the point which is named is the one that is used.
const RESOLUTION = 1e-3;
// An arrow key moves the cursor by a round amount, of at most this share of the axis. Shift makes it finer.
const [KEY_STEP, FINE_STEP] = [1 / 20, 1 / 10];
const ARROWS = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowDown: [1, -1], ArrowUp: [1, 1] };
const ENDINGS = {
  left: (place) => `finally leaves the window at ${place}`,
  rest: (place) => `slows to a halt near ${place}`,
  cycle: () => "settles on what looks like a closed orbit",
  closed: () => "comes back to its start",
  zero: (place) => `stops at ${place}, since the amounts cannot be negative`,
  undefined: (place) => `stops near ${place}, beside points where the equation has no value`,
  steep: (place) => `stops near ${place}, where the rate grows too large to follow`,
  switching: (place) => `stops near ${place}, where the equation switches back and forth`,
  sensitive: (place) => `is cut off near ${place}, since it could not be computed reliably from there on`,
  unfinished: (place) => `is not followed past ${place}`,
};

class Pad {
  constructor(element) {
    this.element = element;
    this.figure = element.closest(".sketchable");
    this.data = JSON.parse(element.dataset.sketch);
    this.view = new View(this.data);
  }

  get keySteps() {
    return this.view.spans.map((span) => {
      const unit = powerOfTenBelow(KEY_STEP * span);
      return unit * ([5, 2].find((multiple) => multiple * unit <= KEY_STEP * span) ?? 1);
    });
  }

  get cursor() {
    const kept = this.element.dataset.cursor;
    return kept ? JSON.parse(kept) : this.view.window.map(([low, high], axis) => roundedTo((low + high) / 2, this.keySteps[axis]));
  }

  set cursor(point) {
    this.element.dataset.cursor = JSON.stringify(point);
    this.element.querySelector(".sketch-cursor").setAttribute("transform", `translate(${this.view.onPage(point)})`);
  }

  rounded(point) {
    return point.map((value, axis) => roundedTo(value, powerOfTenBelow(RESOLUTION * this.view.spans[axis])));
  }

  named(point) {
    const values = this.rounded(point).map((value) => String(value).replace(/^-/, "−"));
    return this.data.names.map((name, axis) => `${name}\u00a0=\u00a0${values[axis]}`).join(", ");
  }

  say(text) {
    this.figure.querySelector(".sketch-status").textContent = text;
  }

  pointAt({ clientX, clientY }) {
    const box = this.element.getBoundingClientRect();
    const shares = [(clientX - box.left) / box.width, (box.bottom - clientY) / box.height];
    return this.view.nearestInside(this.rounded(shares.map((share, axis) => this.view.window[axis][0] + share * this.view.spans[axis])));
  }

  move([axis, sign], isFine) {
    const step = this.keySteps[axis] * (isFine ? FINE_STEP : 1);
    const moved = replaced(this.cursor, axis, roundedTo(this.cursor[axis] + sign * step, step));
    if (!this.view.distanceOutside(moved)) this.cursor = moved;
    this.say(this.named(this.cursor));
  }

  draw(start) {
    this.cursor = start;
    const choice = this.figure.querySelector("select");
    const system = this.data.systems[choice?.selectedIndex ?? 0];
    const amounts = this.view.timed ? start.slice(1) : start;
    if (system.populations && amounts.some((amount) => amount < 0)) {
      return this.say(`Nothing is drawn through ${this.named(start)}, since the amounts cannot be negative.`);
    }
    const here = fieldOf(system.rates, 1)(...start);
    if (!here.defined) return this.say(`The equation has no value at ${this.named(start)}, so nothing is drawn.`);

    const forwards = halfCurve(system, this.view, start, 1);
    const backwards = forwards.ending === "closed" ? null : halfCurve(system, this.view, start, -1);
    const points = [...(backwards?.points.slice(1).reverse() ?? []), ...forwards.points];
    const onPage = points.map((point) => this.view.onPage(point).map((length) => length.toFixed(2)));
    this.add("sketch-curve", `M${onPage.join(" ")}`);
    const isStill = here.rates.every((rate) => rate === 0);
    this.markStart(start, isStill || this.view.timed ? null : this.view.scaled(here.rates));

    const opening = `Sketch${choice ? ` for ${choice.value}` : ""} through ${this.named(start)}.`;
    const told = (word, half) => (half ? ` ${word} it ${ENDINGS[half.ending](this.named(half.end))}.` : "");
    this.say(isStill ? `${opening} Both rates are zero there.` : opening + told("Forwards", forwards) + told("Backwards", backwards));
  }

  // An arrowhead where the picture does not show which way time runs, and otherwise a dot.
  markStart(start, heading) {
    const shape = heading ? "M4 0L-3 2.8L-3 -2.8Z" : "M-2 0a2 2 0 0 0 4 0a2 2 0 0 0 -4 0";
    const degrees = heading ? (Math.atan2(heading[1], heading[0]) * 180) / Math.PI : 0;
    this.add("sketch-start", shape).setAttribute("transform", `translate(${this.view.onPage(start)}) rotate(${degrees})`);
  }

  add(className, outline) {
    const group = this.element.querySelector(".sketch-marks");
    const path = group.appendChild(document.createElementNS(group.namespaceURI, "path"));
    path.setAttribute("class", className);
    path.setAttribute("d", outline);
    return path;
  }
}

function clear(figure, words) {
  for (const group of figure.querySelectorAll(".sketch-marks")) group.replaceChildren();
  figure.querySelector(".sketch-status").textContent = words;
}

function drawOn(pad, start) {
  try {
    pad.draw(start);
  } catch (error) {
    if (!(error instanceof EvalError)) throw error;
    pad.say("The site that serves this page does not let it compute. Save the page, and open the saved copy.");
  }
}

const padOf = (event) => (event.target.closest?.(".sketch-pad") ? new Pad(event.target.closest(".sketch-pad")) : null);

document.addEventListener("click", (event) => {
  const pad = padOf(event);
  delete pad?.element.dataset.keyed;
  if (pad) return drawOn(pad, pad.pointAt(event));
  const figure = event.target.closest?.(".sketch-clear")?.closest(".sketchable");
  if (!figure) return;
  // The button is about to be hidden.
  figure.querySelector(".sketch-pad").focus({ preventScroll: true });
  clear(figure, "Cleared.");
});

document.addEventListener("keydown", (event) => {
  const pad = padOf(event);
  if (!pad || event.altKey || event.ctrlKey || event.metaKey) return;
  if (event.key in ARROWS) pad.move(ARROWS[event.key], event.shiftKey);
  else if (event.key === "Escape") clear(pad.figure, "Cleared.");
  else if (!["Enter", " "].includes(event.key)) return;
  else if (!event.repeat) drawOn(pad, pad.cursor);
  // After a click, a key does not make every browser show the focus.
  pad.element.dataset.keyed = "";
  event.preventDefault();
});

document.addEventListener("focusin", (event) => {
  const pad = padOf(event);
  if (pad) pad.cursor = pad.view.nearestInside(pad.cursor);
});

// Sketches of one equation must not be left standing for another.
document.addEventListener("change", (event) => {
  if (event.target.matches(".sketch-controls select")) clear(event.target.closest(".sketchable"), "");
});
