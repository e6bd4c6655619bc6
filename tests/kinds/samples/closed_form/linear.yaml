tasks:
  spring: {kind: closed_form, equations: "y'' + 2y' + 5y = 0", conditions: ["y(0) = 1", "y'(0) = -2"]}
  many: {kind: closed_form, equations: "y'' + y = 0", conditions: ["y(0) = 0", "y(pi) = 0"]}
  none: {kind: closed_form, equations: "y'' + y = 0", conditions: ["y(0) = 0", "y(pi) = 1"]}
