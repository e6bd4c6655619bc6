models:
  fish:
    equations: {x: r*x*(1 - x/K)}
    parameters: {r: 0.8, K: 8}
    variables: {x: {label: fish, unit: dozens}}
  spring: {equations: {x: v, v: -x}}
  stiff: {equations: {y: -20y}}
  prey: {equations: {x: x - x*y, y: -y + x*y}}
tasks:
  drift: {kind: euler, model: spring, starts: [[0.2, 0.1]], span: [0, 5], steps: [0.1], animate: 10, function: simStep}
  steps: {kind: euler, model: fish, starts: [{x: 1}], span: [0, 10], steps: [0.5, 0.25], methods: [euler, heun], tolerance: 1% of K}
  unstable: {kind: euler, model: stiff, starts: [1], span: [0, 2], steps: [0.2]}
  negative: {kind: euler, model: prey, starts: [[2, 1]], span: [0, 30], steps: [0.5]}
  overdrawn: {kind: euler, equations: "h' = -0.4*sqrt(h)", starts: [4], span: [0, 9], steps: [2]}
  dosed: {kind: euler, equations: "y' = -y + 2*delta(t - 0.5) + delta(t - 1.2)", starts: [1], span: [0, 2], steps: [0.5]}
  measured:
    kind: euler
    equations: y' = -c*y + cos(t)
    parameters: {c: 1}
    starts: [1]
    span: [0, 4]
    steps: [pi/4]
    vary: {c: [1/2, 1]}
    measure: {top: {max: y}, zero: {first: y = 0}, above: {duration: y > 0.2}, area: {integral: y}, size: {amplitude: y}}
