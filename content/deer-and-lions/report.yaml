format: 1
title: Mule Deer and Mountain Lions
subtitle: Why a herd can fail to recover
course: Differential Equations
paper: letter
time: {symbol: t, unit: years}

models:
  lions:
    title: lion equation
    equations: {x: r*(1 - x/L)*x}
    parameters: {r: 0.65, L: 5.4}
    variables: {x: {label: lions, unit: dozens}}
    meanings:
      r: the growth rate per animal when there is no crowding
      L: the carrying capacity

  deer:
    title: deer equation
    equations: {x: r*(1 - x/L)*x - H(x)}
    definitions: {H(x): p*x^2/(q + x^2)}
    parameters: {r: 0.65, L: 8.1, p: 1.2, q: 1}
    variables: {x: {label: deer, unit: dozens}}
    meanings:
      r: the growth rate per animal when there is no crowding
      L: the carrying capacity
      p: the strength of predation
      q: a measure of how hard deer are to find

  lotka_volterra:
    title: Lotka–Volterra system
    equations:
      x1: -alpha*x1 + beta*x1*x2
      x2: gamma*x2 - delta*x1*x2
    parameters: {alpha: 1.5, beta: 1.1, gamma: 2.5, delta: 1.4}
    variables: &two_species
      x1: {label: lions, unit: dozens}
      x2: {label: deer, unit: dozens}
    meanings: &encounters
      alpha: the death rate of lions without deer
      beta: the gain to the lions from each encounter
      gamma: the growth rate of deer without lions
      delta: the loss to the deer from each encounter

  logistic_prey:
    title: logistic prey system
    equations:
      x1: -alpha*x1 + beta*x1*x2
      x2: gamma*(1 - kappa*x2)*x2 - delta*x1*x2
    parameters: {alpha: 1.5, beta: 1.1, gamma: 2.5, delta: 1.4, kappa: 0.5}
    variables: *two_species
    meanings: {<<: *encounters, kappa: the strength of crowding among the deer}

  second_food:
    like: logistic_prey
    title: second food system
    equations:
      x1: -alpha*x1 + beta*x1*x2 + sigma*x1/(1 + x1)
    parameters: {sigma: 1.2}
    meanings: {sigma: the most that other prey can add to the lions’ growth rate}

tasks:
  lion_units: {kind: classify, model: lions}
  lion_solution: {kind: closed_form, model: lions}
  lion_euler:
    kind: euler
    model: lions
    starts: [{x: 6 lions}]
    span: [0, 20]
    steps: [0.5, 0.1, 0.01]
    tolerance: 1% of L

  deer_class: {kind: classify, model: deer}
  predation: {kind: curves, model: deer, expression: H(x), range: [0, 10], vary: {p: [1, 3, 5], q: [1, 3, 5]}}
  deer_equilibria: {kind: equilibria, model: deer, window: [0, 7]}
  deer_basins:
    kind: direction_field
    model: deer
    starts: [{x: 84 deer}, {x: 24 deer}, {x: 18 deer}, {x: 6 deer}]
    span: [0, 30]
    window: {x: [0, 7]}
    step: 0.1
  deer_tipping: {kind: bifurcation, model: deer, parameter: p, range: [0.5, 2]}

  lv_class: {kind: classify, model: lotka_volterra}
  lv_equilibria: {kind: equilibria, model: lotka_volterra}
  lv_plane:
    kind: phase_portrait
    model: lotka_volterra
    starts: [{x1: 0.5, x2: 1}]
    span: [0, 20]
    sample: 0.01
    window: [0, 5]
    separatrices: false
  lv_curves: {like: lv_plane, kind: simulate, span: [0, 20]}

  prey_equilibria: {kind: equilibria, model: logistic_prey}
  prey_plane:
    kind: phase_portrait
    model: logistic_prey
    starts: [{x1: 5, x2: 1}, {x1: 1, x2: 5}]
    span: [0, 20]
    sample: 0.01
    window: [0, 5]
    separatrices: false
  prey_curves: {like: prey_plane, kind: simulate, span: [0, 20]}

  comparison:
    kind: compare
    models: [lotka_volterra, logistic_prey, second_food]
    start: {x1: 0.5, x2: 1}
    span: [0, 20]

# How the students' variants differ, for `report-builder class`.
class:
  vary:
    lions.r: {from: 0.5, to: 0.8, step: 0.05}
    lions.L: {from: 4.8, to: 6.6, step: 0.2}
    deer.L: {from: 7.7, to: 8.9, step: 0.2}
    deer.p: {from: 1.15, to: 1.4, step: 0.05}
    lotka_volterra.alpha: {from: 1.2, to: 1.6, step: 0.1}
    lotka_volterra.gamma: {from: 2.1, to: 2.6, step: 0.1}
    logistic_prey.kappa: {from: 0.3, to: 0.55, step: 0.05}
  require:
    - deer_equilibria: three positive equilibria
    - prey_equilibria: a stable spiral
