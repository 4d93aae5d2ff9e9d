format: 1
description: Of two oval beams, a Waffle Pi climbs the one on whose slope it starts.
duration: 90

seeker: {robot: waffle_pi, sensor: light}
start: {x: -1.5, y: -2.5, heading: 0}
field:
  kind: lamp
  peak: 2000
  height: 1.0
  ambient: 100
  aspect: 1.5
  angle: 0.6
  others: [[4, 0, 4000]]  # x, y, peak
sensor: {relative_noise: 0.01, step: 0.83}
