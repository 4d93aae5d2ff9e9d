format: 1
description: A Burger finds a radio 5 m away, through shadowing and multipath.
duration: 400

seeker: {robot: burger, sensor: rf}
start: {x: 4, y: -3, heading: 0.5}
field: {kind: radio, peak: -45, falloff: 2.4, height: 0.5}
sensor: {noise: 2, step: 1}
