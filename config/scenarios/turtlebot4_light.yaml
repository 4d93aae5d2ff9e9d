format: 1
description: A TurtleBot 4 finds the same lamp without reversing.
duration: 90

seeker: {robot: turtlebot4, sensor: light}
start: {x: 2.4, y: -1.8, heading: 0.5}
field: {kind: lamp, peak: 3000, height: 1.2, ambient: 200}
sensor: {relative_noise: 0.01, step: 0.83, saturation: 54612}  # a BH1750
