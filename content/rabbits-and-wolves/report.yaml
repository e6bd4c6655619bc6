format: 1
title: Rabbits and Wolves
subtitle: Lecture notes on predator–prey systems
course: Differential Equations
time: {unit: months}

models:
  general:
    title: predator–prey system
    equations:
      x: alpha*x - delta*x*y
      y: -beta*y + gamma*x*y
    parameters: {alpha: 0.02, beta: 0.05, delta: 0.0005, gamma: 0.0004}
    variables: {x: {label: prey}, y: {label: predators}}
    meanings:
      alpha: the growth rate of the prey alone
      beta: the death rate of the predators alone
      delta: the prey’s loss from each encounter
      gamma: the predators’ gain from it

  prey_alone: {like: general, title: prey alone, equations: {x: alpha*x, y: null}, variables: {y: null}}
  predators_alone: {like: general, title: predators alone, equations: {x: null, y: -beta*y}, variables: {x: null}}

  rabbits:
    title: rabbit and wolf system
    equations:
      R: alpha*R - delta*R*W
      W: -beta*W + gamma*R*W
    parameters: {alpha: 0.08, beta: 0.02, delta: 0.001, gamma: 0.00002}
    variables: {R: {label: rabbits}, W: {label: wolves}}

  simulation:
    like: general
    title: simulated system
    parameters: {alpha: 0.8, beta: 0.2, delta: 0.01, gamma: 0.002}

  pelts:
    like: general
    title: hare and lynx model
    parameters: {alpha: 0.5, beta: 0.9, delta: 0.025, gamma: 0.025}
    variables: {x: {label: hares, unit: thousands}, y: {label: lynx, unit: thousands}}

tasks:
  growth: {kind: closed_form, model: prey_alone}
  decay: {kind: closed_form, model: predators_alone}
  rest: {kind: equilibria, model: general}
  rabbit_rest: {kind: equilibria, model: rabbits}
  rabbit_orbits: {kind: orbits, model: rabbits}
  rabbit_plane:
    kind: phase_portrait
    model: rabbits
    starts: [{R: 1000, W: 40}, {R: 1000, W: 60}]
    span: [0, 200]
    separatrices: false
  run: {kind: simulate, model: simulation, starts: [{x: 100, y: 8}], span: [0, 30]}
  raw_fit:
    kind: fit
    model: pelts
    data: data/pelts.csv
    time: Year
    columns: {x: Hare, y: Lynx}
    loss: raw
    fit_start: true
  log_fit: {like: raw_fit, loss: log}

class:
  vary:
    rabbits.alpha: {from: 0.06, to: 0.12, step: 0.01}
    rabbits.beta: {from: 0.016, to: 0.028, step: 0.002}
    simulation.alpha: {from: 0.6, to: 1, step: 0.05}
    simulation.beta: [0.2, 0.25, 0.3]
  require:
    - rabbit_rest: one center
