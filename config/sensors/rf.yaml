# Signal strength in dBm, from Wi-Fi or BLE.
/**:
  ros__parameters:
    sensor: rf
    frozen_time: 15.0  # Wi-Fi drivers repeat a value for seconds
    found_radius: 1.0  # shadowing moves the peak by about half of this
