format: 1
description: A Burger finds a router by a wall, in a field that Sionna RT computed.
duration: 300

seeker: {robot: burger, sensor: rf, law: search}
start: {x: 5, y: 6.5, heading: 2}
# newton-seeker field router_dipole router_dipole_0.npz --plan-seed 10
field: {kind: grid, file: ../fields/router_dipole_0.npz}
sensor: {noise: 2.5, correlation: 0.7, step: 1, pattern: 3, pattern_angle: 1, pattern_2: 1}
