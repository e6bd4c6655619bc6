models:
  fish:
    equations: {x: r*x*(1 - x/K)}
    parameters: {r: 0.8, K: 8}
    variables: {x: {label: fish, unit: dozens}}
  caught: {equations: {x: 0.1x*(8 - x) - h*t}, parameters: {h: 1}}
  spring: {equations: {x: v, v: -k*x - c*v}, parameters: {k: 1, c: 2}}
  fall: {equations: {v: g - k*v^2/m}, parameters: {g: 9.8, k: 1, m: 2}}
tasks:
  open: {kind: classify, model: fall}
  class: {kind: classify, model: fish}
  numbers: {kind: classify, model: caught}
  forced: {kind: classify, model: spring}
  driven: {kind: classify, equations: "R*q' + q/C = 12", parameters: {R: 10, C: 2}}
  halved: {kind: classify, equations: "2y' + k*y = 0", parameters: {k: 3}}
  typed: {kind: classify, equations: "y'' + t*y' + y = sin(t)"}
  plain: {kind: classify, equations: "y''' + y = 0"}
  disguised: {kind: classify, equations: "y'/y = 2"}
  exact: {kind: classify, equations: "2t*y + (t^2 + y)*y' = 0"}
