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
  steps: {kind: euler, model: fish, starts: [{x: 1}], span: [0, 10], steps: [0.5, 0.25], methods: [euler, heun, rk4], tolerance: 1% of K}
  drift: {kind: euler, model: spring, starts: [[0.2, 0]], span: [0, 5], steps: [0.1], animate: 10, function: simStep}
