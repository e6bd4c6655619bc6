time: x
tasks:
  no_method: {kind: closed_form, equations: "y' = x^2 + y^2"}
  no_integral: {kind: closed_form, equations: "y' + 2x y = 1/x"}
  factor: {kind: closed_form, equations: "x y' + 2y = 4x^2"}
  branch: {kind: closed_form, equations: "y' = -x/y", conditions: ["y(4) = -3"]}
  logistic: {kind: closed_form, equations: "y' = r y (1 - y/K)", parameters: {r: 2, K: 8}, conditions: ["y(0) = 2"]}
  two_solutions: {kind: closed_form, equations: "y' = sqrt(y)", conditions: ["y(0) = 0"]}
  tank: {kind: closed_form, equations: "y' = -sqrt(y)", conditions: ["y(0) = 4"]}
  spiral: {kind: closed_form, equations: "y' = (x + y)/(x - y)", conditions: ["y(1) = 0"]}
  curve: {kind: closed_form, equations: "y' = (1 + 3x^2)/(3y^2 - 6y)", conditions: ["y(0) = 1"]}
  one_end: {kind: closed_form, equations: "(exp(x) sin(y) - 2y sin(x)) dx + (exp(x) cos(y) + 2cos(x)) dy = 0", conditions: ["y(0) = 1"]}
  periodic: {kind: closed_form, equations: "y' = cos(y)^2"}
  direct: {kind: closed_form, equations: "y' = e^x", conditions: ["y(0) = 3"]}
  bernoulli: {kind: closed_form, equations: "x y' + y = x^2 y^2"}
  exact: {kind: closed_form, equations: "x y dx + (2x^2 + 3y^2 - 20) dy = 0"}
  ratio: {kind: closed_form, equations: "x y' = y + sqrt(x^2 - y^2)"}
  line: {kind: closed_form, equations: "y' = (x + y + 1)^2"}
  left_of_zero: {kind: closed_form, equations: "x y' + y = 2x", conditions: ["y(-1) = 3"]}
  left_multiplier: {kind: closed_form, equations: "(3x + 2y) dx + x dy = 0", method: exact, conditions: ["y(-1) = 3"]}
  one_side: {kind: closed_form, equations: "y' + y/(2x) = y^2"}
  other_side: {kind: closed_form, equations: "y' + y/(2 - 2x) = y^2"}
  odd_root: {kind: closed_form, equations: "y' = 3y^(2/3)"}
  odd_root_start: {kind: closed_form, equations: "y' = 3y^(2/3)", conditions: ["y(0) = 1"]}
