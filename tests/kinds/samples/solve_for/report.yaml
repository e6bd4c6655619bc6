models:
  still: {equations: x' = 0, parameters: {k: 1}}
tasks:
  loan:
    kind: solve_for
    equations: A' = r*A - 12p
    parameters: {r: 0.05, p: 1}
    parameter: p
    range: [1000, 9000]
    count: 5
    start: 750000
    span: [0, 30]
    measure: {balance: {value: A, at: 30}, interest: {integral: r*A, label: the interest paid}}
    equals: {balance: 0}
  launch:
    kind: solve_for
    equations: y'' = -g
    parameters: {g: 9.8, v: 1}
    parameter: v
    range: [1, 40]
    count: 5
    conditions: y(0) = 0, y'(0) = v
    span: [0, 5]
    measure: {top: {max: y}}
    equals: 20
  pole: {kind: solve_for, model: still, parameter: k, range: [0, 3], count: 5, start: k, span: [0, 1], measure: {f: {value: 1/(k - 1.7), at: 1}}, equals: 0}
  shelf: {like: pole, measure: {f: {value: "min(k, 2)", at: 1}}, equals: 2}
  touch: {like: pole, measure: {f: {value: (x - 1.3)^2, at: 1}}}
