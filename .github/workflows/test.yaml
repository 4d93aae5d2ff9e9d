name: test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  make:
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: make test

  colcon:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        distro: [humble, jazzy]
    container:
      image: ros:${{ matrix.distro }}-ros-base
      options: --init --shm-size 512m  # some tests wait for orphans to be reaped
    defaults:
      run:
        shell: bash
    env:
      OPENBLAS_NUM_THREADS: "1"
      # launch_testing's plugin imports each test by its bare file name, and those are not unique.
      PYTEST_DISABLE_PLUGIN_AUTOLOAD: "1"
    steps:
      - uses: actions/checkout@v4
        with:
          path: src/newton_seeker
      - name: Install the dependencies, and the makers' messages
        run: |
          apt-get update
          rosdep update --rosdistro "$ROS_DISTRO"
          rosdep install --from-paths src --ignore-src -y
          apt-get install -y "ros-$ROS_DISTRO-"{irobot-create-msgs,kobuki-ros-interfaces}
      - name: Build and test
        run: |
          source "/opt/ros/$ROS_DISTRO/setup.bash"
          colcon build
          source install/setup.bash
          colcon test --return-code-on-test-failure --event-handlers console_direct+
      - name: Fail if a launch test or a test of TF was skipped
        shell: python3 {0}
        run: |
          from xml.etree import ElementTree

          cases = list(ElementTree.parse("build/newton_seeker/pytest.xml").iter("testcase"))
          for name in ("test_launch", "test_including", "test_mounts"):
              ours = [case for case in cases if case.get("classname").endswith(name)]
              assert ours and all(case.find("skipped") is None for case in ours), name
