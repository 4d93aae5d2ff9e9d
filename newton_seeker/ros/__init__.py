"""What the nodes share: links, messages, markers, parameters, signals and lockstep."""
