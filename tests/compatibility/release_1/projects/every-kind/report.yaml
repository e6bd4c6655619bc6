title: Every kind of task
time: {unit: years}
code: [python, matlab]
models:
  fish:
    equations: {x: r*x*(1 - x/K)}
    parameters: {r: 0.8, K: 8}
    variables: {x: {label: fish, unit: dozens}}
  caught: {like: fish, equations: {x: r*x*(1 - x/K) - 0.2x}}
  spring:
    equations: {x: v, v: -x + x^2 - c*v}
    parameters: {c: 0}
  line: {equations: {x: 6x - 3y, y: 2x - y}}
tasks:
  class: {kind: classify, model: fish}
  formula: {kind: closed_form, model: fish, starts: [{x: 1}]}
  system: {kind: closed_form, model: line, starts: [[1, 1]], span: [0, 1]}
  steps: {kind: euler, model: fish, starts: [{x: 1}], span: [0, 10], steps: [0.5, 0.25], methods: [euler, heun, rk4], tolerance: 1% of K}
  drift: {kind: euler, model: spring, starts: [[0.2, 0]], span: [0, 5], steps: [0.1], animate: 10, function: simStep}
  growth: {kind: curves, model: fish, expression: r*x/(K + x), range: [0, 40], vary: {r: [1, 2], K: [2, 8]}}
  level: {kind: equilibria, model: fish}
  rest: {kind: equilibria, model: spring, region: {x: [-2, 2]}}
  many: {kind: equilibria, model: line}
  field: {kind: direction_field, model: fish, span: [0, 10], starts: [1, 11], step: 0.3}
  lines: {kind: nullclines, model: spring}
  plane: {kind: phase_portrait, model: spring, starts: [[0.4, 0]], span: [0, 10], window: [-1.5, 1.5]}
  energy: {kind: orbits, model: spring}
  run: {kind: simulate, model: fish, starts: [{x: 1}], span: [0, 10], reach: {x: 7}}
  both: {kind: compare, models: [fish, caught], start: {x: 1}, span: [0, 10]}
  damping: {kind: bifurcation, model: spring, parameter: c, range: [-1, 1]}
  estimate: {kind: fit, model: fish, data: counts.csv, time: Year, columns: {x: Fish}, loss: log}
