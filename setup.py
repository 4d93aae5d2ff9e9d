"""Build script for colcon and pip. The name, version and licence come from package.xml."""

from pathlib import Path
from xml.etree import ElementTree

from setuptools import find_packages, setup

MANIFEST = ElementTree.parse("package.xml")
NAME = "newton_seeker"
NODES = sorted(file.stem for file in Path(NAME, "nodes").glob("[a-z]*.py"))
SHARED = [*Path("launch").glob("*.py"), *filter(Path.is_file, Path("config").rglob("*"))]
# Only where there is no ROS installation. Elsewhere the extra installs nothing.
WHEELS = "; sys_platform == 'linux' and platform_machine == 'x86_64' and python_version < '3.14'"
BAGS, BLE = ["rosbags>=0.11.9"], ["bleak>=0.21"]

setup(
    name=NAME,
    version=MANIFEST.findtext("version"),
    description=MANIFEST.findtext("description"),
    license=MANIFEST.findtext("license"),
    python_requires=">=3.10",
    packages=find_packages(include=[NAME, f"{NAME}.*"]),
    package_data={NAME: ["py.typed"]},
    data_files=[
        ("share/ament_index/resource_index/packages", [f"resource/{NAME}"]),
        (f"share/{NAME}", ["package.xml"]),
        *((f"share/{NAME}/{file.parent}", [str(file)]) for file in sorted(SHARED)),
    ],
    install_requires=[
        "matplotlib>=3.5",
        "numpy>=1.21",
        "pillow",
        "PyYAML",
        "scipy>=1.8",
        "threadpoolctl>=3",
        "tqdm",
    ],
    extras_require={
        "ros": [
            f"ros-jazzy-{n}{WHEELS}" for n in ("rclpy", "common-interfaces", "rmw-fastrtps-cpp")
        ],
        "bags": BAGS,
        "ble": BLE,
        "light": ["pyradiance"],
        "radio": ["sionna-rt"],
        "test": ["pytest"],
        "dev": [
            *BAGS,
            *BLE,
            "colcon-common-extensions",
            "import-linter>=2.6",
            "mypy~=2.5.0",
            "pytest",
            "pytest-xdist",
            "ruff~=0.17.0",
            "setuptools",
            "types-PyYAML",
            "types-tqdm",
            "wheel",
        ],
    },
    entry_points={
        "console_scripts": [
            "newton-seeker = newton_seeker.cli:main",
            *(f"{node} = newton_seeker.nodes.{node}:main" for node in NODES),
        ]
    },
)
