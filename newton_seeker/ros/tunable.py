"""The seeker node's ROS parameters, which can change while it runs."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from rcl_interfaces.msg import SetParametersResult
from rclpy.node import Node
from rclpy.parameter import Parameter

from newton_seeker.control.seeker import Seeker
from newton_seeker.presets import layered
from newton_seeker.ros.declaration import as_parameter, declare, given_parameters, uses_sim_time
from newton_seeker.settings.errors import SeekerError
from newton_seeker.settings.node import ALL_SPECS, NODE_SPECS, NodeSettings
from newton_seeker.settings.parameters import SPECS


class Tunable:
    """Makes the Seeker. A change is checked as a whole, then applied; derived gains follow it."""

    def __init__(self, node: Node) -> None:
        given = given_parameters(node, ALL_SPECS)
        self._node = node
        self._given = {name: value for name, value in given.items() if name in SPECS}
        self._mounts: dict[str, Any] = {}
        self._stale = self._refreshing = False
        self.seeker = Seeker(layered(self._given))
        self.wiring = NodeSettings(
            use_sim_time=uses_sim_time(node),
            **{name: value for name, value in given.items() if name in NODE_SPECS},
        )
        if "sensor" not in given and not self.seeker.parameters.ideal:
            node.get_logger().warning(
                "no sensor is named, so the reading is taken as raw; "
                "set sensor to light for lux, to rf for dBm, or to raw to say that this is meant"
            )
        declare(node, SPECS, vars(self.seeker.parameters), live=True)
        declare(node, NODE_SPECS, vars(self.wiring), live=False)
        node.add_on_set_parameters_callback(self._change)

    def mount(self, mounts: Mapping[str, Any]) -> None:
        """Take in what TF says. That wins over the presets, and the user's settings win over it."""
        changes = {name: value for name, value in mounts.items() if self._mounts.get(name) != value}
        if not changes:
            return
        news = [name for name in changes if name not in self._mounts]  # a mount may keep moving
        self._mounts.update(changes)
        self.seeker.parameters, self._stale = layered({**self._mounts, **self._given}), True
        if news:
            said = (
                f"{name} = {str(changes[name]).lower()}"
                + (f" (but it is set to {self._given[name]})" if name in self._given else "")
                for name in news
            )
            self._node.get_logger().info(f"from TF: {', '.join(said)}")

    def refresh(self) -> None:
        """Show the values in force. This cannot be done from within the change's own callback."""
        if not self._stale:
            return
        self._stale, self._refreshing = False, True
        for name, value in vars(self.seeker.parameters).items():
            shown = self._node.get_parameter(name).value
            if shown != value or type(shown) is not type(value):
                self._node.set_parameters([as_parameter(name, value)])
        self._refreshing = False

    def _change(self, changes: list[Parameter]) -> Any:
        if self._refreshing:
            return SetParametersResult(successful=True)
        before = self.seeker.parameters
        fixed = {name: getattr(before, name) for name, spec in SPECS.items() if spec.fixed}
        given = {**self._given, **fixed, **{change.name: change.value for change in changes}}
        try:
            if given.pop("use_sim_time", self.wiring.use_sim_time) != self.wiring.use_sim_time:
                raise SeekerError("use_sim_time cannot change while the seeker runs")
            self.seeker.parameters = layered({**self._mounts, **given})
        except SeekerError as error:
            self._node.get_logger().warning(f"change refused: {error}")
            return SetParametersResult(successful=False, reason=str(error))
        self._given, self._stale = given, True
        return SetParametersResult(successful=True)
