time: x
tasks:
  substitution: {kind: closed_form, equations: "y' = x*cos(x^2)"}
  parts: {kind: closed_form, equations: "y' = x*exp(x)"}
  cycle: {kind: closed_form, equations: "y' = exp(x)*sin(x)"}
  fractions: {kind: closed_form, equations: "y' = 1/(x^2 - 1)"}
