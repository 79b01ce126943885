# Where does the published algorithm fail? A tree with no Hamiltonian leaf is an instance that needs the fallback.
name: census
instances:
  - { family: all, n: { from: 4, to: 14 } }
runs:
  - { task: tree }
  - { task: count }
  - { task: solve, method: paper }
  - { task: solve, method: lollipop }
