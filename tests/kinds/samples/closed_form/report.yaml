models:
  decay: {equations: {x: -x/2}}
  fish:
    equations: {x: r*x*(1 - x/K)}
    parameters: {r: 0.8, K: 8}
  tank:
    equations: {y: -k*sqrt(y)}
    parameters: {k: 0.5}
  implicit: {equations: {y: -t/(1 + 3y^2)}}
  bernoulli: {equations: {x: x - t x^2}}
  periodic: {equations: {y: sin(y)}}
  saddle: {equations: {x: x + y, y: 4x + y}}
  spiral: {equations: {x: y, y: 4 - 4x - 2y}}
  repeated: {equations: {x: x + y, y: y}}
  riccati: {equations: {y: t^2 + y^2}}
tasks:
  exact: {kind: closed_form, model: decay, starts: [1/3], span: [1/7, 2]}
  rounded: {kind: closed_form, model: decay, starts: [0.123456789123], span: [0, 2]}
  tank: {kind: closed_form, model: tank, starts: [4], span: [0, 12]}
  implicit: {kind: closed_form, model: implicit, starts: [1], span: [0, 1]}
  logistic: {kind: closed_form, model: fish}
  bernoulli: {kind: closed_form, model: bernoulli}
  periodic: {kind: closed_form, model: periodic}
  saddle: {kind: closed_form, model: saddle}
  spiral: {kind: closed_form, model: spiral}
  repeated: {kind: closed_form, model: repeated}
  none: {kind: closed_form, model: riccati}
