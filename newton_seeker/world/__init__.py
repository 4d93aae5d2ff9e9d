"""The simulated world, shared by the offline loop and the simulator nodes."""
