format: 1
description: A Burger finds a lamp on the floor, in light that Radiance computed.
duration: 150

seeker: {robot: burger, sensor: light, law: search}
start: {x: 12.3, y: 4.2, heading: 2}
# newton-seeker field onfloor onfloor_0.npz --plan-seed 10 --seed 100
field: {kind: grid, file: ../fields/onfloor_0.npz}
sensor: {relative_noise: 0.01, step: 0.83}
