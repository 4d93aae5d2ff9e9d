"""Reading a bag, and what `report` makes of it. Free of ROS."""
