# Where does the published algorithm fail? Over every instance of up to 14 vertices, `tree` shows the search trees
# that have no Hamiltonian leaf, and `paper` shows the runs that need the fallback.
name: census
instances:
  - { family: all, n: { from: 4, to: 14 } }
runs:
  - { task: tree }
  - { task: count }
  - { task: solve, method: [paper, lollipop] }
