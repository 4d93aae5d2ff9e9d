"""Readings from real sensors, without ROS."""
