# A unicycle with no limits, as in the paper. Add limits to describe a base of your own.
/**:
  ros__parameters:
    robot: ideal
