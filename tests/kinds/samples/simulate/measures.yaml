models:
  spring:
    equations: y'' + c*y' + 4y = 0
    parameters: {c: 1}
    quantities: {E: y'^2/2 + 2y^2}
tasks:
  varied:
    kind: simulate
    starts: [[-0.6, -0.6]]
    span: [0, 4]
    vary: {c: [1, 4]}
    measure:
      energy: {value: E, at: 2}
      zero: {first: y = 0}
      below: {duration: y < -0.1}
  steady:
    kind: simulate
    equations: x' = cos(2t) - x
    starts: [0]
    span: [0, 5]
    measure: {size: {amplitude: x}}
  repeating: {kind: simulate, equations: y'' + y = 0, starts: [[0, 1]], span: [0, 9], measure: {top: {max: y}}}
  faint: {kind: simulate, equations: x' = -x, starts: [2], span: [0, 120], measure: {left: {value: x, at: 110}}}
