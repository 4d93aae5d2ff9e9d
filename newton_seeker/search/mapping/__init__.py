"""Where the robot is and can go: an occupancy grid, scan matching, a roadmap and its follower."""
