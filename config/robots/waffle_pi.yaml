# TurtleBot3 Waffle Pi. It obeys its last command for ever.
/**:
  ros__parameters:
    robot: waffle_pi
    max_wheel_speed: 0.26
    half_track: 0.1435
    max_yaw_rate: 1.82
    max_acceleration: 1.0  # the base has no ramp; this is the Burger's figure
    command_step: 0.01
    base_lag: 0.1
    robot_radius: 0.25  # to a rear corner, since the axle is ahead of the middle
    lidar_x: -0.064
