models:
  fish: {equations: {x: r*x*(1 - x/K)}, parameters: {r: 0.8, K: 8}}
  product: {equations: {x: a*b}, parameters: {a: 1, b: 1}}
tasks:
  estimate: {kind: fit, model: fish, data: counts.csv, time: Year, columns: {x: Fish}, loss: log}
  loose: {kind: fit, model: product, data: counts.csv, time: Year, columns: {x: Fish}, fit_start: false}
