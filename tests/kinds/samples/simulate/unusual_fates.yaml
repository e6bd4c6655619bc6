tasks:
  weak_focus: {kind: simulate, equations: "y'' + y'^3 + y = 0", starts: [[0.05, 0]], span: [0, 3]}
  struck: {kind: simulate, equations: "y'' + 4y = (t < 2)", starts: [[0, 0]], span: [0, 5]}
  resonant: {kind: simulate, equations: "y'' + y = sign(sin(t))", starts: [[0, 0]], span: [0, 7]}
