"""What a search leaves behind: its result, and the folder that keeps it."""
