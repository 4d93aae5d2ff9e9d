"""What `check` does and concludes. Free of ROS."""
