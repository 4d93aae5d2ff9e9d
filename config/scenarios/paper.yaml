format: 1
description: The paper's run, on an ideal unicycle in a quadratic field.
duration: 50

# The seeker's defaults are the paper's gains. The paper gives neither h nor the first heading;
# here they are 1 and 0.
seeker:
  initial_washout: zero

start: {x: 4, y: -4, heading: 0}

field:
  kind: quadratic
  x: 1
  y: -1
  peak: 5
  hessian: 0.01
