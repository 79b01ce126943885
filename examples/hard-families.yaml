# Every method on graphs that have only three Hamiltonian cycles. Some runs reach the limit, and the report shows
# them as censored. On a chain, the lollipop's default start is its worst.
name: hard families
maxSteps: 2000000
instances:
  - { family: chain, n: { from: 20, to: 100, step: 8 } }
  - { family: capped-chain, n: { from: 44, to: 124, step: 8 } }
  - { family: petersen, n: { from: 18, to: 126, step: 12 } }
  - { family: nested-deep, n: { from: 34, to: 130, step: 16 }, seeds: 3 }
runs:
  - { task: solve, method: auto }
  - { task: solve, method: branch }
  - { task: solve, method: paper }
  - { task: solve, method: lollipop }
