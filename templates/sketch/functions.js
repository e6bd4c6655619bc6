// The field of a system, from the source that writers/html/javascript.py printed.
// Beside the rates at a point it gives the case that each condition is in, and the sign of each divisor.
function fieldOf(source, direction) {
  let cases, signs;
  const inCase = (watch, which, value) => {
    cases[watch] = which;
    return value;
  };
  const nonzero = (watch, value) => {
    signs[watch] = Math.sign(value);
    return value;
  };
  const chosen = (watch, values, value) => inCase(watch, values.indexOf(value), value);
  const functions = {
    nonzero,
    holds: (watch, truth) => inCase(watch, truth, truth),
    tan: (watch, a) => Math.sin(a) / nonzero(watch, Math.cos(a)),
    sec: (watch, a) => 1 / nonzero(watch, Math.cos(a)),
    csc: (watch, a) => 1 / nonzero(watch, Math.sin(a)),
    cot: (watch, a) => Math.cos(a) / nonzero(watch, Math.sin(a)),
    abs: (watch, a) => inCase(watch, a < 0, Math.abs(a)),
    sign: (watch, a) => inCase(watch, Math.sign(a), Math.sign(a)),
    floor: (watch, a) => inCase(watch, Math.floor(a), Math.floor(a)),
    min: (watch, ...values) => chosen(watch, values, Math.min(...values)),
    max: (watch, ...values) => chosen(watch, values, Math.max(...values)),
    mod: (watch, a, b) => {
      // Ours has the sign of the divisor, and JavaScript's that of the dividend.
      const rest = a % b;
      const value = rest && Math.sign(rest) !== Math.sign(b) ? rest + b : rest;
      return inCase(watch, Math.round((a - value) / b), value);
    },
  };
  const ratesAt = new Function("m", "x", "y", `return ${source};`);

  return (x, y) => {
    cases = [];
    signs = [];
    const [across, up] = ratesAt(functions, x, y);
    const defined = Number.isFinite(across) && Number.isFinite(up);
    return { point: [x, y], rates: [direction * across, direction * up], defined, cases, signs };
  };
}

// What lies between two samples of a field: "undefined", "switch" or nothing.
function obstacleBetween(from, to) {
  if (!to.defined || differ(from.signs, to.signs)) return "undefined";
  return differ(from.cases, to.cases) ? "switch" : "";
}

// A watch inside a case that was not taken has no entry.
function differ(first, second) {
  return first.some((entry, watch) => watch in second && entry !== second[watch] && !Object.is(entry, second[watch]));
}
