format: 1
title: Springs and Resonance
subtitle: A lab on free, damped and driven oscillations
course: Differential Equations
time: {symbol: t, unit: seconds}

models:
  spring:
    equations: m*y'' + k*y = 0
    parameters: {m: 2, k: 32}
    variables: {y: {label: displacement, unit: metres}}
    meanings:
      m: the mass in kilograms
      k: the stiffness in newtons per metre

  damped:
    like: spring
    equations: m*y'' + c*y' + k*y = 0
    parameters: {c: 4}
    quantities:
      E: {formula: m*y'^2/2 + k*y^2/2, label: energy, unit: joules}

  scaled:
    like: spring
    equations: m*y'' + zeta*c_0*y' + k*y = 0
    parameters: {zeta: 1, c_0: 1}     # the task that uses this model sets both

  driven:
    like: damped
    equations: m*y'' + c*y' + k*y = F*cos(omega*t)
    parameters: {F: 2, omega: 3}

  undamped:
    like: driven
    equations: m*y'' + k*y = F*cos(omega*t)
    parameters: {c: null, omega: 4.5}

tasks:
  free:
    kind: oscillator
    model: spring
    conditions: y(0) = 0.5, y'(0) = 2
    points: 7

  damping: {kind: oscillator, model: damped, ask: [damping], points: 6}
  dampers:
    kind: simulate
    model: scaled
    parameters: {c_0: tasks.damping.critical_value}
    vary: {zeta: [0.2, 1, 3]}
    conditions: y(0) = 0.5, y'(0) = 0
    span: [0, 6]
    plot: [y]
    measure:
      settled: {last: abs(y) = 0.025, label: the settling time}
    points: 5

  energy:
    kind: simulate
    model: damped
    conditions: y(0) = 0.5, y'(0) = 0
    span: [0, 6]
    plot: [y, E]
    measure:
      left: {value: E, at: 1}
      settled: {last: abs(y) = 0.025, label: the settling time}
    points: 10

  steady: {kind: oscillator, model: driven, ask: [forced_part, response], points: 9}
  curve:
    kind: sweep
    model: driven
    parameter: omega
    range: [1, 8]
    count: 21
    start: [0, 0]
    span: [0, 3]      # a steady amplitude looks past the span
    measure:
      size: {amplitude: y}
    points: 5

  design:
    kind: solve_for
    model: damped
    parameter: c
    range: [3, 15]
    count: 7
    conditions: y(0) = 0.5, y'(0) = 0
    span: [0, 3]
    measure:
      rebound: {min: y, label: the rebound}
    equals: -0.05
    points: 7
  refitted:
    kind: simulate
    model: driven
    parameters: {c: tasks.design.value}
    conditions: y(0) = 0, y'(0) = 0
    span: [0, 10]
    measure:
      size: {amplitude: y}
    points: 5

  beats: {kind: oscillator, model: undamped, ask: [motion], points: 7}
  resonance: {like: beats, parameters: {omega: tasks.free.natural_frequency}}

class:
  vary:
    spring.k: [32, 50, 72]
    damped.c: [3, 4, 6]
    driven.F: [2, 3, 4]
    driven.omega: [2, 3]
    undamped.omega: [4.25, 4.5, 5.5, 5.75]
  require:
    - damping: underdamped
    - steady: a peak
    - beats: beats
    - tasks.beats.beat_length > 4 * tasks.beats.fast_period
    - tasks.design.solutions | length == 1
