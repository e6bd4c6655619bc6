// Half of a solution, as far as a second opinion confirms it. Lengths are in the points of the drawing.
const DRAWN = { tolerance: 1e-8, growth: 0.3, chord: 1, nudge: 0 };
// The second opinion is also nudged, by a share that matters only where rounding decides what happens next.
const CHECK = { tolerance: 1e-7, growth: 0.5, chord: 1.7, nudge: 4 * Number.EPSILON };
// In a plane there are two, which start this share to each side: on a separatrix, like errors would choose like sides.
const ASIDE = 1e-6;
// The curves must pass through the same or neighbouring squares of this size.
const AGREEMENT = 0.4;
const MOST_INK = 10000;

// Calls `visit` with the square of each place along the visible part of a segment.
function eachSquare(view, from, to, visit) {
  const ends = view.clipped(from, to)?.map((point) => view.onPage(point));
  if (!ends) return;
  const parts = Math.ceil(Math.hypot(...difference(...ends)) / AGREEMENT) || 1;
  for (let part = 0; part <= parts; part++) {
    const [across, down] = between(...ends, part / parts);
    visit(Math.floor(across / AGREEMENT), Math.floor(down / AGREEMENT));
  }
}

// How many of the `points` stay beside the `others`. Shapes are compared and not times, which a sketch does not show.
function confirmed(view, points, others) {
  const key = (column, row) => column * 2 ** 16 + row;
  const squares = new Set();
  for (let index = 1; index < others.length; index++) {
    eachSquare(view, others[index - 1], others[index], (column, row) => squares.add(key(column, row)));
  }
  const around = [0, -1, 1];
  const isBeside = (column, row) => around.some((right) => around.some((down) => squares.has(key(column + right, row + down))));
  for (let index = 1; index < points.length; index++) {
    let agrees = true;
    eachSquare(view, points[index - 1], points[index], (column, row) => (agrees &&= isBeside(column, row)));
    if (!agrees) return index;
  }
  return points.length;
}

// Where the second opinions start. A variable that the curve keeps constant is left as it is.
function checkStarts(system, view, points) {
  const [start] = points;
  if (view.timed) return [start];
  const field = fieldOf(system.rates, 1);
  const [across, up] = field(...start).rates;
  const aside = [-up, across].map((normal, axis) => {
    const varies = points.some((point) => point[axis] !== start[axis]);
    return varies ? Math.sign(normal) * ASIDE * view.size(axis, start[axis]) : 0;
  });
  return [sum(start, aside), difference(start, aside)].map((point) => (field(...point).defined ? point : start));
}

// The points of the curve, its `ending`, and the `end`: the last place at which it is seen.
function halfCurve(system, view, start, direction) {
  const drawn = new Walk(system, view, start, direction, DRAWN).run(MOST_INK);
  const checks = checkStarts(system, view, drawn.points).map((point) => new Walk(system, view, point, direction, CHECK).run(drawn.ink + FIRST_LAP));
  const points = drawn.points.slice(0, Math.min(...checks.map((check) => confirmed(view, drawn.points, check.points))));
  const ending = points.length < drawn.points.length ? "sensitive" : drawn.ending;
  if (["closed", "cycle"].includes(ending) || !view.distanceOutside(points.at(-1))) return { points, ending, end: points.at(-1) };
  let last = points.length - 1;
  while (last > 1 && view.distanceOutside(points[last - 1])) last--;
  return { points: points.slice(0, last + 1), ending: "left", end: view.clipped(points[last - 1], points[last])?.[1] ?? start };
}
