format: 1
description: A Burger slides past furniture on its way to a lamp.
duration: 120

seeker: {robot: burger, sensor: light}
start: {x: 2.5, y: -1.7, heading: 2}
field: {kind: lamp, peak: 3000, height: 1.2, ambient: 200}
sensor: {relative_noise: 0.01, step: 0.83, saturation: 54612}  # a BH1750
room:
  boxes:  # opposite corners
    - [-3.5, -2.8, 3.5, 2.8]  # the room
    - [-3.5, -1.0, -2.6, 1.0]  # sofa
    - [-1.9, -0.4, -1.4, 0.4]  # low table
    - [0.5, 2.4, 2.5, 2.8]  # shelves
    - [1.1, -1.2, 1.55, -0.75]  # chair
    - [1.5, 0.9, 1.95, 1.35]  # chair
    - [-1.2, -2.8, 0.2, -2.3]  # cabinet
    - [-1.3, 1.5, -1.0, 1.8]  # plant
