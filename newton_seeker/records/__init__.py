"""What `check` and `report` both use: series of readings, trajectories and message members."""
