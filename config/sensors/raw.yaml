# Any number that is greatest at the source, used as it comes.
/**:
  ros__parameters:
    sensor: raw
