models:
  fish:
    equations: {x: r*x*(1 - x/K)}
    parameters: {r: 0.8, K: 8}
tasks:
  growth: {kind: curves, expression: r*x/(K + x), range: [0, 40], vary: {r: [1, 2], K: [2, 8]}}
  signs: {kind: curves, expression: r*x/(1 + x), range: [0, 4], vary: {r: [1, -2]}}
  over: {kind: curves, expression: K*r/(1 + r), parameter: r, range: [0, 4]}
  pole: {kind: curves, expression: 1/x - x, range: [0, 4]}
  resonance: {kind: curves, expression: 1/(2 - x^2), range: [0, 3]}
