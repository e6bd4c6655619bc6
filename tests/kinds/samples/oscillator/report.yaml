title: Oscillators
models:
  spring:
    equations: m*y'' + c*y' + k*y = 3 + F*cos(w*t)
    parameters: {m: 2, c: 3, k: 32, F: 1, w: 4.5}
tasks:
  steady: {kind: oscillator, model: spring, start: [1, 0]}
  beats: {kind: oscillator, model: spring, parameters: {c: 0}}
  resonance: {kind: oscillator, model: spring, parameters: {c: 0, w: 4}, start: [0, 1]}
  heavy: {kind: oscillator, model: spring, parameters: {c: 20}}
  critical: {kind: oscillator, equations: "y'' + 4y' + 4y = 0", start: [1, 0]}
  rotor:
    kind: oscillator
    equations: "x'' + 30x' + 100x = d*w^2*sin(w*t)"
    parameters: {d: 0.1, w: 12}
