# Lux, or counts in proportion to it. The seeker climbs the logarithm.
/**:
  ros__parameters:
    sensor: light
