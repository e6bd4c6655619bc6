title: Orbits
models:
  predation:
    equations: {x: a x - b x y, y: -c y + d x y}
    parameters: {a: 1, b: 0.5, c: 0.75, d: 0.25}
  exact:
    equations: {x: x + y, y: x^2 - y}
  damped:
    equations: {x: y, y: -x - y}
tasks:
  separable: {kind: orbits, model: predation}
  exact: {kind: orbits, model: exact}
  neither: {kind: orbits, model: damped}
