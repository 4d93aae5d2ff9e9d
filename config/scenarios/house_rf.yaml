format: 1
description: A Burger searches a flat for a radio two doors away.
duration: 300

seeker: {robot: burger, sensor: rf, law: search}
room: {plan: flat, plan_seed: 4}
start: {x: 1.8, y: 1.5, heading: 2}
field: {kind: radio, x: 8.6, y: 4.3, peak: -45, falloff: 2.4, height: 0.5, wall_loss: 4}
sensor: {noise: 2.5, correlation: 0.7, step: 1, pattern: 3, pattern_angle: 1, pattern_2: 1}
