tasks:
  spring: {kind: closed_form, equations: "y'' + 2y' + 5y = 0", conditions: ["y(0) = 1", "y'(0) = -2"]}
  many: {kind: closed_form, equations: "y'' + y = 0", conditions: ["y(0) = 0", "y(pi) = 0"]}
  none: {kind: closed_form, equations: "y'' + y = 0", conditions: ["y(0) = 0", "y(pi) = 1"]}
  resonant: {kind: closed_form, equations: "y'' - y = 2cosh(t)", conditions: ["y(0) = 1", "y'(0) = 3"]}
  shaken: {kind: closed_form, equations: "y'' + y = cos(t)"}
  euler: {kind: closed_form, equations: "2y'' - 4y/t^2 = 6"}
  singular: {kind: closed_form, equations: "t^2*y'' - 2y = 0", conditions: ["y(0) = 0", "y(1) = 2"]}
  reduced: {kind: closed_form, equations: "t^2*y'' - 3t*y' + 4y = 0", known: t^2}
  lowered: {kind: closed_form, equations: "t*y'' + 2y' = 6t"}
  integrated: {kind: closed_form, equations: "y''' = 0"}
