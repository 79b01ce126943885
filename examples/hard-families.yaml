# Every method on graphs that have only three Hamiltonian cycles. On a chain, the lollipop's default start is its
# worst. `sequential` gives the step counts of one thread, which repeat exactly.
name: hard families
timeout: 60
instances:
  - { family: chain, n: { from: 20, to: 84, step: 8 } }
  - { family: capped-chain, n: { from: 44, to: 100, step: 8 } }
  - { family: petersen, n: { from: 18, to: 102 } }
  - { family: nested-deep, n: { from: 34, to: 114 }, seeds: 5 }
runs:
  - { task: solve, method: [auto, branch, paper, lollipop], sequential: true }
