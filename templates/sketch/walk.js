// A solution followed from a point, in one direction of time, until it ends or gets nowhere.
// Lengths are in the points of the drawing. Budgets count work, so a curve is the same on every machine.
// An attempt at a step costs more outside the window, where nothing is seen of it.
const [MOST_WORK, COST_OUTSIDE] = [15000, 4];
// A curve that has left the window may come back, so it is followed to this many windows away.
const REACH = 100;
// It has stalled if this many attempts at a step leave it within this distance.
const [STALL_ATTEMPTS, STALL_DISTANCE] = [1000, 0.01];
// Within a stall: the switches that make it a chatter, and the changes of speed that make it a halt or a pole.
const [CHATTER, HALTED, RUNAWAY] = [50, 1e-6, 10];
// No step is this long unless nothing moves.
const ENDLESS_STEP = 1e100;
// An orbit has closed if it misses itself by less than this share of its lap.
const CLOSING_GAP = 1e-6;
const FIRST_LAP = 50;
// A population has run out when it is this share of its axis below zero.
const BELOW_ZERO = 1e-9;
const SHORTEST_CHORD = 0.1;

// Notices that an orbit has come back to a mark. The mark moves on after ever longer laps, to catch a limit cycle.
class Laps {
  constructor(view, here) {
    Object.assign(this, { view, allowed: FIRST_LAP });
    this.start = this.markAt(here);
    this.mark = this.markAt(here);
  }

  markAt({ point, rates }) {
    const speed = this.view.length(rates);
    return { point, heading: this.view.scaled(rates).map((part) => part / speed), lap: 0 };
  }

  // "closed", "cycle" or nothing, for a step of the `stepper` that is about to be made.
  closure(stepper, to, step) {
    const from = stepper.here.point;
    const chord = this.view.length(difference(to, from));
    this.start.lap += chord;
    this.mark.lap += chord;
    if (this.passes(this.start, stepper, to, step)) return "closed";
    if (this.passes(this.mark, stepper, to, step)) return "cycle";
    if (this.mark.lap > this.allowed) {
      this.allowed *= 2;
      this.mark = this.markAt(stepper.field(...to));
    }
    return "";
  }

  passes(mark, stepper, to, step) {
    const offset = (point) => this.view.scaled(difference(point, mark.point));
    const ahead = (point) => offset(point)[0] * mark.heading[0] + offset(point)[1] * mark.heading[1];
    const from = stepper.here.point;
    const hasGoneRound = mark.lap > 2 * this.view.length(difference(to, from));
    if (!(hasGoneRound && ahead(from) < 0 && ahead(to) >= 0)) return false;
    // The chord is too rough to measure the gap by.
    const { change } = stepper.extrapolated((step * ahead(from)) / (ahead(from) - ahead(to)));
    if (!change) return false;
    const [across, up] = offset(sum(from, change));
    const isNear = Math.hypot(across, up) < stepper.effort.chord;
    // The errors of a tiny orbit are not tiny in proportion. A spiral's later laps get no such allowance.
    const lap = mark === this.start ? Math.max(mark.lap, FIRST_LAP) : mark.lap;
    return isNear && Math.abs(across * mark.heading[1] - up * mark.heading[0]) < CLOSING_GAP * lap;
  }
}

// Notices that the steps get nowhere, and tells why.
class Stall {
  constructor(stepper) {
    this.stepper = stepper;
    this.restart();
  }

  restart() {
    Object.assign(this, { point: this.stepper.here.point, speed: this.stepper.speed, attempts: 0, switches: 0, blocked: false });
  }

  cause({ obstacle, point }) {
    const { view, here, speed } = this.stepper;
    if (view.length(difference(here.point, this.point)) > STALL_DISTANCE) this.restart();
    if (obstacle === "switch" && point) this.switches++;
    if (obstacle === "undefined") this.blocked = true;
    if (++this.attempts < STALL_ATTEMPTS) return "";
    if (this.switches > CHATTER) return "switching";
    if (!view.timed && speed < HALTED * this.speed) return "rest";
    if (speed > RUNAWAY * this.speed) return "steep";
    if (this.blocked) return "undefined";
    return !view.timed && speed < this.speed ? "rest" : "unfinished";
  }
}

class Walk {
  constructor(system, view, start, direction, effort) {
    Object.assign(this, { system, view, direction, effort, points: [start], ink: 0, work: 0, origin: start });
    this.stepper = new Stepper(fieldOf(system.rates, direction), view, start, effort);
    this.stall = new Stall(this.stepper);
    this.laps = view.timed ? null : new Laps(view, this.stepper.here);
    // An impulse acts just after its time.
    const ahead = system.jumps.filter(([time]) => (direction > 0 ? time >= start[0] : time < start[0]));
    this.jumps = direction > 0 ? ahead : ahead.reverse();
    this.populations = (view.timed ? [1] : [0, 1]).filter((axis) => system.populations && start[axis] >= 0);
  }

  run(mostInk) {
    let ending = "";
    while (!ending && this.work < MOST_WORK && this.ink < mostInk) ending = this.advance();
    this.points.push(this.end ?? this.stepper.here.point);
    return { points: this.points, ink: this.ink, ending: ending || "unfinished" };
  }

  // One attempt at a step. Returns the ending, if this is one.
  advance() {
    const { stepper, view } = this;
    const { point, defined } = stepper.here;
    if (!defined) return "undefined";
    if (stepper.isAtRest || stepper.step > ENDLESS_STEP) return "rest";
    const outside = view.distanceOutside(point);
    this.work += outside ? COST_OUTSIDE : 1;
    if (outside > REACH * view.longerSide || (view.timed && point[0] !== view.nearestInside(point)[0])) return "left";

    const untilJump = this.jumps.length ? this.direction * (this.jumps[0][0] - point[0]) : Infinity;
    if (untilJump <= ROUNDING * (Math.abs(point[0]) + view.spans[0])) return this.jump();
    const tried = stepper.attempt(untilJump, this.effort.chord + outside / 2);
    if (!tried.point) return this.stall.cause(tried);
    if (tried.isOnEdge) this.origin = tried.point;
    const closure = tried.isOnEdge ? "" : this.laps?.closure(stepper, tried.point, tried.step);
    return this.moveTo(this.nudged(tried.point)) || closure || this.stall.cause(tried);
  }

  jump() {
    const [time, size] = this.jumps.shift();
    const before = [time, this.stepper.here.point[1]];
    this.points.push(before);
    return this.moveTo([time, before[1] + this.direction * size]);
  }

  // Back towards the start, which is inside the region where the rates have values.
  nudged(point) {
    const nudge = (value, axis) => value + this.effort.nudge * Math.abs(value) * Math.sign(this.origin[axis] - value);
    return point.map((value, axis) => (this.view.timed && axis === 0 ? value : nudge(value, axis)));
  }

  moveTo(point) {
    const { stepper, view } = this;
    const from = stepper.here.point;
    const emptied = this.populations.find((axis) => point[axis] < -BELOW_ZERO * view.spans[axis]);
    if (emptied !== undefined) {
      this.end = between(from, point, from[emptied] / (from[emptied] - point[emptied]));
      return "zero";
    }
    if (!view.distanceOutside(point)) this.ink += view.length(difference(point, from));
    if (view.length(difference(point, this.points.at(-1))) >= SHORTEST_CHORD) this.points.push(point);
    stepper.moveTo(point);
    return "";
  }
}
