models:
  fish:
    equations: {x: r*x*(1 - x/K)}
    parameters: {r: 0.8, K: 8}
    variables: {x: {label: fish, unit: dozens}}
  driven: {equations: {y: (y - 1)*(y - 3)*cos(t)}}
  ramp: {equations: {y: t - y}}
tasks:
  line: {kind: direction_field, model: ramp, span: [0, 3]}
  field: {kind: direction_field, model: fish, span: [0, 10], starts: [1, 11], step: 0.3, window: [0, 5]}
  constant: {kind: direction_field, model: driven, span: [0, 5]}
  too_long: {kind: direction_field, model: fish, span: [0, 12], starts: [11], step: 4}
  dosed: {kind: direction_field, equations: "y' = 1 - y + 2*delta(t - 1)", starts: [0], span: [0, 3]}
  seasonal: {kind: direction_field, equations: "y' = 2*sin(2*pi*t) - y", span: [0, 30], window: [-1, 1]}
  humming: {kind: direction_field, equations: "y' = 5*sin(20000*t) - y", span: [0, 10]}
