format: 1
title: "Homework: Methods of Solution"
course: Differential Equations
time: x

# One line is one problem. The pages show the numbers; the letters are here so that `class` can vary them.
tasks:
  direct: {kind: closed_form, equations: "y' = k*x*cos(x)", conditions: ["y(0) = b"], parameters: {k: 2, b: 5}}
  separable: {kind: closed_form, equations: "y' = 2*k*x*y^2", parameters: {k: 3}}
  branch: {kind: closed_form, equations: "y*y' = -x", conditions: ["y(3*k) = -4*k"], parameters: {k: 1}}
  factor: {kind: closed_form, equations: "x*y' + 2*y = 5*k*x^3", conditions: ["y(1) = k + b"], parameters: {k: 1, b: 3}}
  bernoulli: {kind: closed_form, equations: "y' + y = k*x*y^2", parameters: {k: 2}}
  exact: {kind: closed_form, equations: "(2*x*y + 3*k*x^2) dx + (x^2 + cos(y)) dy = 0", parameters: {k: 2}}
  ratio: {kind: closed_form, equations: "x^2*y' = k*x^2 + x*y + k*y^2", parameters: {k: 2}}
  shifted: {kind: closed_form, equations: "y' = (x + y - b)^2", conditions: ["y(0) = b"], parameters: {b: 3}}

  roots: {kind: closed_form, equations: "y'' + (b - a)*y' - a*b*y = 0", conditions: ["y(0) = 3", "y'(0) = 2*a - b"], parameters: {a: 2, b: 5}}
  repeated: {kind: closed_form, equations: "y''' + 2*a*y'' + a^2*y' = 0", parameters: {a: 3}}
  complex: {kind: closed_form, equations: "y'' + 2*a*y' + (a^2 + b^2)*y = 0", conditions: ["y(0) = 1", "y'(0) = 2*b - a"], parameters: {a: 1, b: 3}}
  boundary: {kind: closed_form, equations: "y'' + b^2*y = 0", conditions: ["y(0) = k", "y(2*pi) = k"], parameters: {b: 2, k: 3}}
  resonant: {kind: closed_form, equations: "y'' + b^2*y = 4*b*cos(b*t) + b^2*t", time: t, parameters: {b: 3}}
  variation: {kind: closed_form, equations: "y'' - 2*a*y' + a^2*y = exp(a*x)/x^2", parameters: {a: 2}}
  euler: {kind: closed_form, equations: "x^2*y'' + (2 - a)*x*y' - a*y = 0", conditions: ["y(1) = 3", "y'(1) = a - 2"], parameters: {a: 4}}
  reduction: {kind: closed_form, equations: "x*y'' - (a*x + 1)*y' + a*y = 0", known: exp(a*x), parameters: {a: 2}}

  step: {kind: closed_form, equations: "y' + a*y = 3*a*heaviside(t - b)", time: t, conditions: ["y(0) = 1"], parameters: {a: 2, b: 1}}
  impulse: {kind: closed_form, equations: "y'' + b^2*y = 2*b*delta(t - pi)", time: t, conditions: ["y(0) = 1", "y'(0) = 0"], parameters: {b: 3}}

  saddle: {kind: closed_form, equations: ["x' = x + b*y", "y' = 2*x + (b - 1)*y"], time: t, conditions: ["x(0) = b + 1", "y(0) = -1"], parameters: {b: 3}}
  spiral: {kind: closed_form, equations: "x' = [[-a, -2*b], [b/2, -a]] x", time: t, parameters: {a: 1, b: 2}}
  defective: {kind: closed_form, equations: "x' = [[a + 1, -1], [1, a - 1]] x", time: t, parameters: {a: 3}}

  series: {kind: closed_form, equations: "y'' + k*x*y' + k*y = 0", conditions: ["y(0) = 1", "y'(0) = 0"], method: series, terms: 4, parameters: {k: 2}}

# Each equation is written in terms of its roots and constants, so whole numbers here give tidy answers.
class:
  vary:
    direct.k: [2, 3]
    direct.b: [4, 5]
    separable.k: [2, 3, 4]
    branch.k: [1, 2, 3]
    factor.k: [1, 2]
    factor.b: [2, 3]
    bernoulli.k: [2, 3, 4]
    exact.k: [1, 2, 3]
    ratio.k: [2, 3, 4]
    shifted.b: [2, 3, 4]
    roots.a: [1, 2]
    roots.b: [3, 5]
    repeated.a: [2, 3, 4]
    complex.a: [1, 2]
    complex.b: [2, 3]
    boundary.b: [2, 3]
    boundary.k: [2, 3]
    resonant.b: [2, 3, 4]
    variation.a: [1, 2, 3]
    euler.a: [3, 4, 5]
    reduction.a: [1, 2, 3]
    step.a: [2, 4]
    step.b: [1, 2]
    impulse.b: [2, 3, 4]
    saddle.b: [3, 4, 5]
    spiral.a: [1, 3]
    spiral.b: [2, 4]
    defective.a: [2, 3, 4]
    series.k: [1, 2]
