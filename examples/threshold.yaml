# How many edges make half of the random graphs with 200 vertices Hamiltonian?
name: threshold
timeout: 1
instances:
  - { family: gnm, n: 200, m: { from: 500, to: 1000, step: 50 }, seeds: 100 }
runs:
  - { task: find }
