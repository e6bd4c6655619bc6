# This file alone builds a worked report, a key and a handout. Change a number and build again.
format: 1
title: Harvesting a fishery
time: {symbol: t, unit: years}

models:
  fish:
    # Each variable and its rate of change, as you would write it on the board.
    equations: {x: r*x*(1 - x/K) - H}
    parameters: {r: 0.8, K: 8, H: 1}
    # Optional: words for the sentences and the axes.
    variables: {x: {label: fish, unit: thousands}}

# One section for each task, in this order.
tasks:
  rest: {kind: equilibria, model: fish}
  run: {kind: simulate, model: fish, starts: [{x: 2}, {x: 9}], span: [0, 20]}
  steps: {kind: euler, model: fish, starts: [{x: 2}], span: [0, 10], steps: [0.5, 0.1]}
  limit: {kind: bifurcation, model: fish, parameter: H, range: [0.2, 2]}

# For `report-builder class`: what differs between students, and what must stay true.
class:
  vary:
    fish.r: {from: 0.6, to: 1, step: 0.05}
    fish.K: {from: 7, to: 10, step: 0.5}
    fish.H: {from: 0.5, to: 1.2, step: 0.1}
  require:
    - rest: two positive equilibria
