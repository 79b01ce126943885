# How does the published algorithm's search tree grow, and how does the lollipop's walk compare?
name: growth
timeout: 60
instances:
  - { family: random, n: { from: 40, to: 80, step: 4 }, seeds: 100 }
runs:
  - { task: tree }
  - { task: solve, method: lollipop }
