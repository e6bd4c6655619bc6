title: Orbits
models:
  predation:
    equations: {x: a x - b x y, y: -c y + d x y}
    parameters: {a: 1, b: 0.5, c: 0.75, d: 0.25}
  exact:
    equations: {x: x + y, y: x^2 - y}
  damped:
    equations: {x: y, y: -x - y}
  epidemic:
    equations: {S: -b S I, I: b S I - c I, R: c I}
    parameters: {b: 0.3, c: 0.1}
    quantities: {left: S + I, total: S + I + R, new: b S I}
  kicked:
    equations: y'' + 4y = delta(t - 1)
    quantities: {E: y'^2 + 4y^2, ahead: y + t y'}
tasks:
  linear: {kind: orbits, model: epidemic}
  rates: {kind: orbits, model: kicked}
  separable: {kind: orbits, model: predation}
  exact: {kind: orbits, model: exact}
  neither: {kind: orbits, model: damped}
