format: 1
title: Simulating Predators and Prey
subtitle: A computer lab on trusting a numerical method
course: Differential Equations
code: [matlab]

models:
  plain:
    title: original system
    equations:
      x: e1*x - a1*x*y - s1*x^2
      y: -e2*y + a2*x*y
    parameters: {e1: 0.04, a1: 0.0005, s1: 0, e2: 0.3, a2: 0.001}
    symbols: {e1: epsilon_1, a1: alpha_1, s1: sigma_1, e2: epsilon_2, a2: alpha_2}
    variables: {x: {label: prey}, y: {label: predators}}
    meanings:
      e1: the prey’s growth rate
      a1: their loss from each encounter
      s1: the strength of their crowding
      e2: the predators’ death rate
      a2: their gain from each encounter

  crowded:
    like: plain
    title: modified system
    parameters: {s1: 0.00004}

tasks:
  steps:
    kind: euler
    model: plain
    starts: [{x: 50, y: 5}]
    span: [0, 1000]
    steps: [0.1]
    animate: 100
    function: simStep
  rest: {kind: equilibria, model: plain}
  other_starts:
    kind: phase_portrait
    model: plain
    starts: [{x: 150, y: 40}, {x: 220, y: 60}, {x: 280, y: 75}]
    span: [0, 150]
    separatrices: false
  adaptive: {like: steps, kind: simulate}
  crowded_rest: {kind: equilibria, model: crowded}
  crowded_run: {like: adaptive, model: crowded}

class:
  vary:
    plain.e1: {from: 0.03, to: 0.05, step: 0.002}
    plain.e2: {from: 0.24, to: 0.34, step: 0.01}
    crowded.s1: [0.00003, 0.00004, 0.00005, 0.00006]
  require:
    - crowded_rest: a stable spiral
