format: 1
description: A Burger finds a lamp, and follows when it is carried off.
duration: 150

seeker: {robot: burger, sensor: light}
start: {x: 2.4, y: -1.8, heading: 0.5}
field:
  kind: lamp
  peak: 3000
  height: 1.2
  ambient: 200
  moves:  # t, x, y
    - [50, 0, 0]
    - [55, 0, 2]
    - [85, 0, 2]
    - [125, 2, 2]
sensor: {relative_noise: 0.01, step: 0.83}
