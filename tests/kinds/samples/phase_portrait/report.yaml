models:
  rivals: {equations: {x: 3 - x*y + 0.2y, y: 5 - x^2 - 0.3y^2}}
  spring: {equations: {x: v, v: -x + x^2}}
tasks:
  sketch: {kind: phase_portrait, model: rivals, window: {x: [0.5, 3], y: [1, 5]}}
  closed: {kind: phase_portrait, model: spring, starts: [[0.8, 0]], span: [0, 10], window: [-1.5, 1.5]}
  beside: {kind: phase_portrait, model: spring, starts: [[0.3, 0]], span: [0, 3], window: {x: [-1, 0.8], v: [-1, 1]}}
