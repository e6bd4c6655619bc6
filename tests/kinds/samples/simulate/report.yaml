models:
  predation: {equations: {x: 1.5x - 1.1x*y, y: 1.4x*y - 2.5y}}
  logistic: {equations: {x: 0.8x*(1 - x/8)}}
  harvested: {equations: {x: 0.8x*(1 - x/8) - 2}, populations: true}
  square: {equations: {x: x^2}}
  tank: {equations: {h: -sqrt(h)}}
  mixing: {equations: {Q: 6 - 5Q/(100 - 2t)}}
  damped: {equations: {x: v, v: 1 - x - v}}
  saddle: {equations: {x: y, y: x}}
  driven: {equations: {x: 2 + cos(t) - x}}
  slow: {equations: {x: 1 - x, y: 1e7*(x - y)}}
  excited: {equations: {x: y, y: (1 - x^2)*y - x}}
  root: {equations: {x: 2 - x^2}}
  pendulum: {equations: {x: y, y: -sin(x)}}
  filled: {equations: {x: 3*(t < 2)}}
  beating: {equations: {q: v, v: cos(1.8t) - 4q}}
tasks:
  beats: {kind: simulate, model: beating, starts: [[0, 0]], span: [0, 5]}
  separatrix: {kind: simulate, model: pendulum, starts: [[0, 2]], span: [0, 3]}
  switched_off: {kind: simulate, model: filled, starts: [1], span: [0, 5]}
  exact: {kind: simulate, model: root, starts: [0], span: [0, 2]}
  orbit: {kind: simulate, model: predation, starts: [[0.5, 1]], span: [0, 8], reach: {x: 2}}
  limit: {kind: simulate, model: logistic, starts: [1, 8], span: [0, 10], reach: {x: 9}}
  stopped: {kind: simulate, model: logistic, starts: [1], span: [0, 10], reach: {x: 7}, stop: true}
  extinct: {kind: simulate, model: harvested, starts: [6], span: [0, 20]}
  blow_up: {kind: simulate, model: square, starts: [1, 0.4], span: [0, 2]}
  emptied: {kind: simulate, model: tank, starts: [4], span: [0, 10]}
  singular: {kind: simulate, model: mixing, starts: [0], span: [0, 60]}
  spiral: {kind: simulate, model: damped, starts: [[0, 0]], span: [0, 10]}
  unbounded: {kind: simulate, model: saddle, starts: [[1, -2]], span: [0, 5]}
  forced: {kind: simulate, model: driven, starts: [0], span: [0, 10]}
  stiff: {kind: simulate, model: slow, starts: [[0, 0]], span: [0, 1]}
  cycle: {kind: simulate, model: excited, starts: [[0.5, 0]], span: [0, 10]}
