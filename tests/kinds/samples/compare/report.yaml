models:
  fish:
    equations: {x: r*x*(1 - x/K)}
    parameters: {r: 0.8, K: 8}
    variables: {x: {label: fish, unit: dozens}}
  caught: {like: fish, equations: {x: r*x*(1 - x/K) - 1.5}}
  predation: {equations: {x: 1.5x - 1.1x*y, y: 1.4x*y - 2.5y}}
  crowded: {like: predation, equations: {x: 1.5x*(1 - x/8) - 1.1x*y}}
tasks:
  cycles: {kind: compare, models: [predation, crowded], start: {x: 0.5, y: 1}, span: [0, 8]}
  harvest: {kind: compare, models: [fish, caught], start: {x: 1}, span: [0, 10]}
  measured: {like: harvest, start: {x: 4}, reach: {x: 4.5}, stop: true, measure: {area: {integral: x}}}
