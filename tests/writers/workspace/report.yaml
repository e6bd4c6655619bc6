# A task of every kind that has a script, on models with roots, logarithms and names that MATLAB uses.
models:
  tank: {equations: h' = -k*sqrt(h), parameters: {k: 1}}
  hunt: {equations: {x: a*sqrt(x) - x*y, y: x*y - y}, parameters: {a: 2}}
  tumour: {equations: N' = gamma*N*ln(beta/N), parameters: {gamma: 1, beta: 8}}
  slower: {like: tumour, parameters: {gamma: 0.5}}
  drop: {equations: y' = y^(2/3)}
  fed: {equations: x' = r - sqrt(x), parameters: {r: 1}}
  names:
    equations: {length: -i*length, f: beta*length - 2f}
    parameters: {i: 1, beta: 1}
tasks:
  steps: {kind: euler, model: tank, starts: [1], span: [0, 1.9], steps: [0.6, 0.1], function: onward}
  other_steps: {kind: euler, model: drop, starts: [1], span: [0, 1], steps: [1], function: onward}
  varied_steps: {kind: euler, model: tank, vary: {k: [0.5, 2]}, starts: [1], span: [0, 0.8], steps: [0.8], methods: [heun], plot: [sqrt(h)]}
  plane: {kind: phase_portrait, model: hunt, starts: [[2, 1]], span: [0, 1], window: {x: [-1, 3], y: [-1, 3]}}
  lines: {kind: nullclines, model: hunt, window: {x: [-1, 3], y: [-1, 3]}}
  rests: {kind: equilibria, model: hunt}
  size: {kind: equilibria, model: tumour}
  field: {kind: direction_field, model: tank, starts: [1], span: [0, 3], step: 0.6, window: [-1, 1]}
  growth: {kind: direction_field, model: drop, starts: [1], span: [0, 3], window: [-2, 8]}
  drain: {kind: simulate, model: tank, starts: [1], span: [0, 3]}
  outflow:
    kind: simulate
    equations: {h: -tidy*sqrt(h), w: odeget*sqrt(h)}
    parameters: {tidy: 1, odeget: 1}
    starts: [[1, 0]]
    span: [0, 2]
    plot: [sqrt(h), ln(h - 0.5)]
    measure: {lost: {integral: sqrt(h)}, none: {max: sqrt(h - 0.5)}, cut: {max: "if(h > 0.75, sqrt(h - 0.75), 0)"}}
  named: {kind: simulate, model: names, starts: [[1, 0]], span: [0, 1]}
  formula: {kind: closed_form, model: tumour, conditions: N(0) = 1, span: [0, 1]}
  both: {kind: compare, models: [tumour, slower], start: 1, span: [0, 1], plot: [ln(N - 2)]}
  family: {kind: curves, model: fed, expression: sqrt(x)*sqrt(x - r), range: [-2, 2]}
  branch: {kind: bifurcation, model: fed, parameter: r, range: [-1, 2]}
  rates: {kind: fit, model: tumour, data: sizes.csv, time: t, columns: {N: N}, loss: log}
  ring: {kind: oscillator, equations: "y'' + beta*y' + gamma*y = cos(t)", parameters: {beta: 1, gamma: 4}}
  holes: {kind: sweep, model: tank, parameter: k, values: [0.5, 1], start: 1, span: [0, 1], measure: {speed: {value: sqrt(h), at: 1}}}
  hole: {kind: solve_for, model: tank, parameter: k, range: [0.5, 3], count: 3, start: 1, span: [0, 1], measure: {left: {value: h, at: 1}}, equals: 0.25}
