"""Reading bags, and judging what a robot sent, live or recorded. Free of ROS."""
