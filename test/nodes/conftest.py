import pytest


@pytest.fixture
def graph(tmp_path):
    """A namespace of its own, in which to start nodes and watch them."""
    pytest.importorskip("rclpy", reason="ROS is not installed")
    from harness import Graph

    graph = Graph(tmp_path)
    yield graph
    graph.close()
