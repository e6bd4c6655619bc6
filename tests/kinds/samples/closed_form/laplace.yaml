tasks:
  ramp: {kind: closed_form, equations: "y'' + 2y' + 2y = t*heaviside(t - 1)", conditions: ["y(0) = 1", "y'(0) = 0"]}
  kick: {kind: closed_form, equations: "y' + y = 1 + delta(t - 1) + delta(t - 2)", conditions: ["y(1) = 0"]}
  double: {kind: closed_form, equations: "y'' + 2y' + y = 0", conditions: ["y(0) = 1", "y'(0) = 0"], method: laplace}
  from_rest: {kind: closed_form, equations: "y' + y = 2", conditions: ["y(0) = 0"], method: laplace}
