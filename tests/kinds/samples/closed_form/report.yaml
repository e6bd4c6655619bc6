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
  formula: {kind: closed_form, model: fish, starts: [{x: 1}]}
  system: {kind: closed_form, model: line, starts: [[1, 1]], span: [0, 1]}
