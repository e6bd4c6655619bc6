format: 1
extends: deer-and-lions
subtitle: The 2019 version of the assignment
time: {unit: days}

models:
  lotka_volterra: {symbols: {alpha: a, beta: b, gamma: c, delta: d}}
  logistic_prey: {symbols: {alpha: a, beta: b, gamma: c, delta: d, kappa: k}}

tasks:
  lion_euler: {span: [0, 25]}
  predation: {range: [0, 50], vary: null}
  deer_basins: {starts: [{x: 2}, {x: 10}, {x: 1.8}, {x: 0.1}], span: [0, 75], window: {x: [0, 10]}}
  lv_plane: {window: [-1, 6]}
  prey_plane: {window: [-1, 6], starts: [{x1: 0.5, x2: 1}], span: [0, 50]}
  prey_curves: {span: [0, 50]}
