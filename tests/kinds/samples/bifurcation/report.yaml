models:
  hard: {equations: {x: r*x + x^3 - x^5}, parameters: {r: 0.5}}
  cycle: {equations: {x: 1 - (b + 1)*x + x^2*y, y: b*x - x^2*y}, parameters: {b: 3}}
  cubic: {equations: {x: (r - 1 - x^3)/(r - 2)}, parameters: {r: 3}}
  spring: {equations: {x: v, v: a*x - x^3}, parameters: {a: 1}}
  decay: {equations: {x: r - x - exp(-x)}, parameters: {r: 2}}
  shear: {equations: {x: a*(x - 1) + y, y: 1 - x - 2*y}, parameters: {a: 0}}
  damper: {equations: {x: v, v: -sin(x) - c*v}, parameters: {c: 1}}
  ripple: {equations: {x: r - x + sin(x)/2}, parameters: {r: 1}}
  fish: {equations: {P: r*P*(1 - P/K) - H}, parameters: {r: 0.5, K: 100, H: 8}}
tasks:
  harvest: {kind: bifurcation, model: fish, parameter: H, range: [0, 20]}
  jump: {kind: bifurcation, model: hard, parameter: r, range: [-1, 1], region: [-5, 5]}
  hopf: {kind: bifurcation, model: cycle, parameter: b, range: [1, 3]}
  odd: {kind: bifurcation, model: cubic, parameter: r, range: [0, 3]}
  undamped: {kind: bifurcation, model: spring, parameter: a, range: [-1, 1]}
  searched: {kind: bifurcation, model: decay, parameter: r, range: [0, 2]}
  line: {kind: bifurcation, model: shear, parameter: a, range: [-1, 1]}
  swing: {kind: bifurcation, model: damper, parameter: c, range: [-1, 1]}
  windowed: {kind: bifurcation, model: ripple, parameter: r, range: [0, 200]}
