tasks:
  resonant: {kind: closed_form, equations: ["x' = v", "v' = -x + 1 + cos(t)"], conditions: ["x(0) = 0", "v(0) = 0"]}
  varied: {kind: closed_form, equations: ["x' = x + y", "y' = y + e^t"], method: variation_of_parameters}
  modes: {kind: closed_form, equations: ["2x'' = -4x + 4y", "y'' = x - y"]}
  decimals: {kind: closed_form, equations: ["x' = -0.2x + 0.1y", "y' = 0.1x - 0.1y"], conditions: ["x(0) = 1", "y(0) = 0"]}
  euler: {kind: closed_form, equations: ["t*x' = 2x - y", "t*y' = 3x - 2y"]}
