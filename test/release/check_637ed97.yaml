# newton-seeker check measured sensor_rate.
"/**":
  "ros__parameters":
    "law": "search"
    "robot": "burger"
    "sensor": "rf"
    "sensor_rate": 5.0
