models:
  fish:
    equations: {x: r*x*log(K/x)}
    parameters: {r: 0.8, K: 8}
  harvested:
    equations: {x: r*x*(1 - x/K) - h}
    parameters: {r: 0.8, K: 8, h: 1}
  spring:
    equations: {x: v, v: -x + x^2 - c*v}
    parameters: {c: 0}
  line: {equations: {x: 6x - 3y, y: 2x - y}}
  epidemic:
    equations: {S: -b*S*I, I: b*S*I - g*I}
    parameters: {b: 0.3, g: 0.1}
  pendulum: {equations: {x: v, v: -sin(x) - v/2}}
  tangent: {equations: {x: x*y, y: x^2 - 2y}}
  steps: {equations: {x: floor(x)}}
  crowded: {equations: {x: -x^2}, populations: true}
tasks:
  # A system comes first: a lone coordinate that loses its exact form only leaves less said.
  rest: {kind: equilibria, model: spring, region: {x: [-2, 2]}}
  level: {kind: equilibria, model: harvested, window: [0, 5]}
  growth: {kind: equilibria, model: fish}
  many: {kind: equilibria, model: line}
  threshold: {kind: equilibria, model: epidemic}
  endless: {kind: equilibria, model: pendulum}
  flat: {kind: equilibria, model: steps, region: {x: [-2, 3]}}
  twice: {kind: equilibria, model: tangent}
  edge: {kind: equilibria, model: crowded}
  waning: {kind: equilibria, equations: {S: R - 2S*I, I: 2S*I - I, R: I - R}}
