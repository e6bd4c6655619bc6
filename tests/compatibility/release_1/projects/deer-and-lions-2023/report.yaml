# yaml-language-server: $schema=report.schema.json
format: 1
extends: deer-and-lions
subtitle: The 2023 version of the assignment

tasks:
  lion_euler: {span: [0, 30]}
  predation: {vary: null}
  lv_plane: {span: [0, 30], window: [-1, 6]}
  lv_curves: {span: [0, 30]}
  prey_plane: {span: [0, 30], window: [-1, 6]}
  prey_curves: {span: [0, 30], separate: true}
  comparison: {span: [0, 30]}
