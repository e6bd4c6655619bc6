// Adaptive steps by the linearly implicit Euler method with extrapolation, which is stable on stiff systems.
// Lengths are in the points of the drawing.
const ORDER = 5;
const FIRST_STEP = 0.01;
// A step this short may pass a switch, whatever its error.
const SWITCH_STEP = 1e-6;
const DIFFERENCE_STEP = 1e-7;
// A sum is taken for zero when it is less than this share of its terms.
const ROUNDING = 50 * Number.EPSILON;
// A value this close to a round one, as a share of its axis, is tried there when a step finds no rate.
const EDGE_GAP = 1e-7;
const [SAFETY, MOST_SHRINKING, MOST_GROWTH] = [0.85, 0.2, 4];

class Stepper {
  // `effort` has the relative `tolerance`, and the most `growth` of a perturbation's logarithm in one step.
  constructor(field, view, start, effort) {
    Object.assign(this, { field, view, effort });
    this.moveTo(start);
    this.step = FIRST_STEP / this.speed;
  }

  moveTo(point) {
    this.here = this.field(...point);
    this.speed = this.view.length(this.here.rates);
    this.jacobian = this.differences();
  }

  // By columns. The method keeps its order with any matrix, so a column that cannot be had is left zero.
  differences() {
    const { point, rates } = this.here;
    return point.map((value, axis) => {
      // A variable at rest on a repelling level must not hold the steps back.
      if (rates[axis] === 0) return [0, 0];
      const gap = DIFFERENCE_STEP * this.view.size(axis, value) + ROUNDING * Math.abs(value);
      for (const shifted of [value + gap, value - gap]) {
        const beside = this.field(...replaced(point, axis, shifted));
        if (!obstacleBetween(this.here, beside)) return beside.rates.map((rate, row) => (rate - rates[row]) / (shifted - value));
      }
      return [0, 0];
    });
  }

  // Whether both rates are mere rounding, which long steps would turn into a drift.
  get isAtRest() {
    const [x, y] = this.here.point;
    const [byX, byY] = this.jacobian;
    return this.here.rates.every((rate, row) => Math.abs(rate) <= ROUNDING * (Math.abs(byX[row] * x) + Math.abs(byY[row] * y)));
  }

  // The greatest real part of an eigenvalue. A long implicit step would damp what should grow.
  get growthRate() {
    const [[a, c], [b, d]] = this.jacobian;
    return (a + d) / 2 + Math.sqrt(Math.max(0, ((a - d) / 2) ** 2 + b * c));
  }

  // Tries one step, of at most `longest` in time and `farthest` on the page.
  // Returns the point that it reached, if it was good, and any obstacle that it met.
  attempt(longest, farthest) {
    const step = Math.min(this.step, longest, this.effort.growth / Math.max(this.growthRate, 0));
    const { change, error, obstacle, fastest } = this.extrapolated(step);
    const isShortEnough = obstacle === "switch" && step * fastest < SWITCH_STEP;
    if (obstacle && !isShortEnough) {
      this.step = step / 2;
      return { obstacle, point: obstacle === "undefined" ? this.restingEdge() : null, isOnEdge: true };
    }
    const stretch = this.view.length(change) / farthest;
    const factor = SAFETY * Math.min(error ** (-1 / ORDER), 1 / stretch);
    this.step = isShortEnough ? 2 * step : step * Math.min(MOST_GROWTH, Math.max(MOST_SHRINKING, factor || 0));
    const isGood = isShortEnough || (error <= 1 && stretch <= 1);
    return { obstacle, step, point: isGood ? sum(this.here.point, change) : null };
  }

  // The change over `step` in 1, 2, 3, ... equal parts, extrapolated to infinitely many by Neville's scheme.
  extrapolated(step) {
    const seen = { obstacle: "", fastest: this.speed };
    let row = [];
    for (let parts = 1; parts <= ORDER; parts++) {
      const next = [this.inParts(step, parts, seen)];
      if (seen.obstacle === "undefined") return seen;
      // Extrapolation needs a smooth rate.
      if (seen.obstacle) return { ...seen, change: next[0], error: 0 };
      row.forEach((coarser, depth) => {
        const weight = (parts - depth - 1) / (depth + 1);
        next.push(next[depth].map((value, axis) => value + weight * (value - coarser[axis])));
      });
      row = next;
    }
    const [rougher, change] = row.slice(-2);
    this.sample(change, seen);
    const errors = this.here.point.map((value, axis) => {
      const size = this.view.size(axis, Math.abs(value) + Math.abs(change[axis]));
      return Math.abs(change[axis] - rougher[axis]) / (this.effort.tolerance * size + ROUNDING * Math.abs(value));
    });
    return { ...seen, change, error: Math.max(...errors) };
  }

  inParts(step, parts, seen) {
    const h = step / parts;
    const [[a, c], [b, d]] = this.jacobian;
    const determinant = (1 - h * a) * (1 - h * d) - h * b * h * c;
    const change = [0, 0];
    for (let part = 0; part < parts; part++) {
      const [across, up] = part ? this.sample(change, seen) : this.here.rates;
      change[0] += (h * ((1 - h * d) * across + h * b * up)) / determinant;
      change[1] += (h * ((1 - h * a) * up + h * c * across)) / determinant;
    }
    if (parts === 1) this.sample(change, seen);
    return change;
  }

  sample(change, seen) {
    const there = this.field(this.here.point[0] + change[0], this.here.point[1] + change[1]);
    const obstacle = obstacleBetween(this.here, there);
    if (obstacle && seen.obstacle !== "undefined") seen.obstacle = obstacle;
    if (obstacle) seen.fastest = Math.max(seen.fastest, this.view.length(there.rates));
    return there.rates;
  }

  // A tank that has all but emptied is put at zero, where it stays: no step could land there without overshooting.
  restingEdge() {
    const { point, rates } = this.here;
    for (const axis of [0, 1]) {
      const edge = roundedTo(point[axis], powerOfTenBelow(EDGE_GAP * this.view.spans[axis]));
      const there = this.field(...replaced(point, axis, edge));
      const isAhead = Math.sign(edge - point[axis]) * rates[axis] > 0;
      if (isAhead && there.defined && there.rates[axis] === 0) return there.point;
    }
    return null;
  }
}
