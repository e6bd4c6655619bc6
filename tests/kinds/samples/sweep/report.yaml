models:
  drift: {equations: x' = 1, parameters: {k: 1}}
tasks:
  rounded: {kind: sweep, model: drift, parameter: k, range: [0, 3], count: 5, start: k, span: [0, 1], measure: {end: {value: sin(x), at: 1}}}
  corner: {like: rounded, measure: {end: {value: abs(x - 2.1), at: 1}}}
  cliff: {like: rounded, count: 7, measure: {end: {value: "if(k < 1.7, x, x - 9)", at: 1}}}
  pole: {like: rounded, measure: {end: {value: 1/(k - 1.7)^2, at: 1}}}
  late: {like: rounded, measure: {end: {first: x = 2.7}}}
  shelf: {like: rounded, measure: {end: {value: "min(k, 2)", at: 1}}}
  listed: {kind: sweep, equations: m*x' = x^2, parameters: {m: 1}, parameter: m, values: [4, 0, 0.5], start: 1, span: [0, 1], measure: {end: {value: x, at: 1}}}
