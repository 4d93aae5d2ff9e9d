# As a user would have stored it. It must open unchanged in every later release, so do not edit it.
format: 1
description: Every section.
duration: 10
seed: 7
seeker: {robot: burger, sensor: light, law: newton, yaw_rate: 0.2, on_found: halt}
start: {x: 1, y: 2, heading: 0.5}
field: {kind: lamp, peak: 900, height: 1, ambient: 20, moves: [[5, 1, 1]], others: [[3, 3, 100]]}
sensor: {rate: 5, delay: 0.2, noise: 1, step: 0.83, dropout: 0.1, outages: [[3, 4]]}
base: {gain_error: 0.05, base_lag: 0.2}
room: {walls: [[4, -1, 4, 1]], boxes: [[-5, -5, 5, 5]], lidar_rate: 10}
