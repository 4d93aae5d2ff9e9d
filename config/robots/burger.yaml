# TurtleBot3 Burger. It obeys its last command for ever.
/**:
  ros__parameters:
    robot: burger
    max_wheel_speed: 0.209  # below the advertised 0.22: the servo ignores a higher goal
    half_track: 0.08
    max_yaw_rate: 2.6
    max_acceleration: 1.0  # the base has no ramp; this is its Gazebo model's
    command_step: 0.01
    base_lag: 0.1
    robot_radius: 0.124  # to a rear corner
    lidar_x: -0.032
