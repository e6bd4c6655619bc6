// Points as pairs of values, and where they are in a drawing.
// Errors are relative to a value until it falls below this share of its axis.
const SMALL_VALUE = 1e-6;

const sum = (first, second) => [first[0] + second[0], first[1] + second[1]];
const difference = (first, second) => [first[0] - second[0], first[1] - second[1]];
const between = (from, to, share) => from.map((value, axis) => value + share * (to[axis] - value));
const replaced = (point, axis, value) => (axis ? [point[0], value] : [value, point[1]]);
const powerOfTenBelow = (value) => Number(`1e${Math.floor(Math.log10(value))}`);
// Fifteen digits drop what the product's rounding added, and adding zero turns -0 into 0.
const roundedTo = (value, unit) => Number((Math.round(value / unit) * unit).toPrecision(15)) + 0;

// A panel's window and its frame in the drawing.
class View {
  constructor({ frame, window, timed }) {
    const [left, top, width, height] = frame;
    Object.assign(this, { window, timed, corner: [left, top + height] });
    this.spans = window.map(([low, high]) => high - low);
    this.scales = [width / this.spans[0], -height / this.spans[1]];
    this.longerSide = Math.max(width, height);
  }

  scaled([across, up]) {
    return [across * this.scales[0], up * this.scales[1]];
  }

  length(change) {
    const across = change[0] * this.scales[0];
    const up = change[1] * this.scales[1];
    return Math.sqrt(across * across + up * up);
  }

  // What an error in a variable is measured against.
  size(axis, value) {
    return Math.min(Math.abs(value), this.spans[axis]) + SMALL_VALUE * this.spans[axis];
  }

  onPage([x, y]) {
    return sum(this.corner, this.scaled([x - this.window[0][0], y - this.window[1][0]]));
  }

  nearestInside(point) {
    return point.map((value, axis) => Math.min(Math.max(value, this.window[axis][0]), this.window[axis][1]));
  }

  distanceOutside(point) {
    return this.length(difference(point, this.nearestInside(point)));
  }

  // The part of a segment that is in the window, or null.
  clipped(from, to) {
    let [first, last] = [0, 1];
    for (const axis of [0, 1]) {
      const shares = this.window[axis].map((edge) => (edge - from[axis]) / (to[axis] - from[axis]));
      // A segment along an edge is inside.
      if (shares.some(Number.isNaN)) continue;
      first = Math.max(first, Math.min(...shares));
      last = Math.min(last, Math.max(...shares));
    }
    return first <= last ? [between(from, to, first), between(from, to, last)] : null;
  }
}
