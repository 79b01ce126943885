# How hard can an instance be? Each seed is one climb, and the report sets the best finds beside the known families.
name: worst cases
instances:
  - { n: { from: 12, to: 32, step: 4 }, seeds: 4 }
runs:
  - { task: hunt, objective: lollipop, evaluations: 150000 }
  - { task: hunt, objective: tree, evaluations: 20000 }
