format: 1
description: A Burger follows the glow of a lamp that it cannot see, through a flat.
duration: 150

seeker: {robot: burger, sensor: light, law: search}
room: {plan: flat, plan_seed: 4}
start: {x: 1.8, y: 1.5, heading: 2}
field:
  kind: lamp
  x: 8.6
  y: 4.3
  peak: 3000
  height: 1.2
  ambient: 15
  line_of_sight: true
  bounce: 0.05
sensor: {relative_noise: 0.01, step: 0.83, saturation: 54612}  # a BH1750
