tasks:
  weak_focus: {kind: simulate, equations: "y'' + y'^3 + y = 0", starts: [[0.05, 0]], span: [0, 3]}
