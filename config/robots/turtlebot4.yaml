# TurtleBot 4, on a Create 3.
/**:
  ros__parameters:
    robot: turtlebot4
    max_reverse_speed: 0.0  # it has no cliff sensor behind, and refuses to reverse far
    max_wheel_speed: 0.306
    half_track: 0.1165
    max_yaw_rate: 1.9
    max_acceleration: 0.9
    base_lag: 0.1
    base_timeout: 0.5
    robot_radius: 0.175
    lidar_x: -0.04
    lidar_yaw: 1.5708
