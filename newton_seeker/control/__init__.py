"""The controller. It is free of ROS, and is never told where it or the source is."""
