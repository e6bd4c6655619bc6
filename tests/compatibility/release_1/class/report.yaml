title: A harvested fishery
models: {m: {equations: {x: x(K - x) - h}, parameters: {K: 4, h: 3}}}
tasks:
  rest: {kind: equilibria}
  limit: {kind: bifurcation, parameter: h, range: [0, 12]}
class:
  vary: {m.K: [4, 5, 6], m.h: {from: 1, to: 7, step: 0.5}}
  require: [two positive equilibria]
