time: x
tasks:
  cleared: {kind: closed_form, method: series, terms: 2, equations: "y'' + x*y/(x^2 + 1) = x"}
  driven: {kind: closed_form, method: series, terms: 2, equations: "y' - y = exp(x)", conditions: ["y(1) = 2"]}
  matched: {kind: closed_form, method: series, terms: 2, equations: "y' + cos(x)*y = 0"}
  taylor: {kind: closed_form, method: series, terms: 3, equations: "y' = x + y^2", conditions: ["y(0) = 1"]}
  sparse: {kind: closed_form, method: series, terms: 3, equations: "y' = x^2 + y^2", conditions: ["y(0) = 0"]}
