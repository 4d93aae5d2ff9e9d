# TurtleBot 2, on a Kobuki. It listens on commands/velocity.
/**:
  ros__parameters:
    robot: kobuki
    max_speed: 0.7
    max_wheel_speed: 0.7
    half_track: 0.115
    max_yaw_rate: 3.14
    max_acceleration: 0.5
    command_step: 0.001
    base_lag: 0.1
    base_timeout: 0.6
    robot_radius: 0.18
