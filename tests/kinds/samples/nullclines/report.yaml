models:
  nerve:
    equations: {v: v - v^3/3 - w + I, w: 0.08*(v + 0.7 - 0.8w)}
    parameters: {I: 0.5}
  parabola: {equations: {x: y - x^2 + 3, y: 2*x*(y - x^2 + 3) + (x - 1)*(y - x^2 + 3)}}
tasks:
  cycle: {kind: nullclines, model: nerve, window: {v: [-1.5, 3], w: [-1, 2]}}
  resting: {kind: nullclines, model: parabola, window: {x: [0.5, 3], y: [-3, 4]}}
