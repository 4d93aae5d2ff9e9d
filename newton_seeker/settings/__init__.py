"""Each setting's one definition, the gain recipes, the base's limits, and file reading."""
